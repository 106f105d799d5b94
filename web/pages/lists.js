// SPDX-License-Identifier: MIT
// The progress for each supplier, and the counted lines.

import { canBeNamed, drafts, issuesOfTitle, keyOf, lines } from "./counts.js";
import { touch } from "./desk.js";
import { figuresOf, supplierOf } from "./notes.js";
import { isApart } from "./side.js";
import {
  barcodeOf, button, byId, fill, issueOf, joined, listItem, make, nameOf, once,
} from "./view.js";
import { _ } from "./words.js";

/** @typedef {import("./counts.js").Line} Line */

/** @param {string} [latest] The supplier to bring into view. */
export function showProgress(latest) {
  const all = drafts();
  fill("progress", all.map((draft) => {
    const bar = Object.assign(document.createElement("progress"), { max: draft.issues || 1 });
    bar.value = draft.done;
    const meter = make("label", "", bar, _("%s of %s issues", draft.done, draft.issues));
    return listItem(supplierOf(draft),
      [...figuresOf(draft), draft.apart > 0 && _("%s set aside", draft.apart)],
      ...(draft.issues ? [meter] : []));
  }), _("Nothing is counted yet."));
  const item = byId("progress").children[all.findIndex(({ supplier }) => supplier === latest)];
  if (item) item.scrollIntoView({ block: "nearest" });
}

/** @type {Map<string, number>} The latest scan that each line has ever had. */
const places = new Map();

/** The latest first, but a line that loses a copy must not move from under the finger. */
function inOrder() {
  return [...lines.values()].map((line) => {
    const key = JSON.stringify([barcodeOf(line), line.supplier, issueOf(line)]);
    const place = Math.max(places.get(key) || 0, line.id);
    places.set(key, place);
    return { line, place, rank: Number(isApart(line)) };
  }).sort((one, other) => other.place - one.place || one.rank - other.rank)
    .map(({ line }) => line);
}

/** For when a note has taken lines away. */
export const forgetOrder = () => places.clear();

/**
 * @param {(line: Line) => void} onSet
 * @param {(line: Line) => void} onName For copies with no add-on.
 * @returns {() => void} Shows the lines as they are now.
 */
export function linesView(onSet, onName) {
  const itemOf = once((/** @type {Line} */ line) => {
    const details = [issueOf(line), line.supplier,
      "short" in line && "delivered" in line && _("%s of %s", line.copies, line.delivered),
      isApart(line) && _("set aside: %s", line.reason),
      line.agreed && _("%s as agreed", line.agreed),
      line.doubt && _("doubt: %s", line.doubt_text)];
    const name = joined(nameOf(line), ...details);
    const element = listItem(`${line.copies} × ${nameOf(line)}`, details,
      ...(line.can_allow
        ? [button(_("Allow"), _("Allow %s", name), () => touch("allow", line))] : []),
      ...(canBeNamed(line) && issuesOfTitle(line.gtin).length
        ? [button(_("Which issue?"), _("Name the issue of %s", name), () => onName(line))] : []),
      line.copies
        ? Object.assign(button("−1", _("Undo one of %s", name),
          () => touch("set", line, { count: line.copies - 1 })), { className: "minus" })
        : button(_("Undo"), _("Undo that none came of %s", name), () => touch("undo", line)),
      button(_("Set"), _("Set the count of %s", name), () => onSet(line)));
    element.classList.toggle("apart", isApart(line) || line.short > 0);
    // Items that look alike are not interchangeable, as their buttons name a line.
    element.dataset.id = `${line.delivery}-${line.id}`;
    return element;
  });
  return () => fill("lines", inOrder().map((line) => {
    const minus = /** @type {HTMLElement | null} */ (itemOf(line).querySelector(".minus"));
    // The copies that are too many go first, from their own line.
    const hasExcess = line.status === "due" && lines.has(keyOf({ ...line, status: "excess" }));
    if (minus) minus.hidden = hasExcess;
    return itemOf(line);
  }), _("Nothing is counted yet."));
}
