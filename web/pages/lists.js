// SPDX-License-Identifier: MIT
// The progress for each supplier, and the counted lines.

import { drafts, lines } from "./counts.js";
import { figuresOf, supplierOf } from "./notes.js";
import { isApart } from "./side.js";
import {
  barcodeOf, button, fill, issueOf, joined, listItem, make, nameOf, once,
} from "./view.js";
import { _ } from "./words.js";

/** @typedef {import("./counts.js").Line} Line */

/** @param {Line} line */
export const isEarlyOrLate = (line) => ["on-sale", "late", "old"].includes(line.status);

export function showProgress() {
  fill("progress", drafts().map((draft) => {
    const bar = Object.assign(document.createElement("progress"), { max: draft.issues || 1 });
    bar.value = draft.done;
    const meter = make("label", "", bar, _("%s of %s issues", draft.done, draft.issues));
    return listItem(supplierOf(draft),
      [...figuresOf(draft), draft.apart > 0 && _("%s apart", draft.apart)],
      ...(draft.issues ? [meter] : []));
  }), _("Nothing is counted yet."));
}

/** @type {Map<string, number>} The latest scan that each line has ever had. */
const places = new Map();

/** The latest first, but a line that loses a copy must not move from under the finger. */
function inOrder() {
  return [...lines.values()].map((line) => {
    const key = JSON.stringify([barcodeOf(line), line.supplier, line.issue, line.on_sale]);
    const place = Math.max(places.get(key) || 0, line.id);
    places.set(key, place);
    return { line, place, rank: Number(isApart(line)) };
  }).sort((one, other) => other.place - one.place || one.rank - other.rank)
    .map(({ line }) => line);
}

/** For when a note has taken lines away. */
export const forgetOrder = () => places.clear();

/**
 * @param {(text: string) => void} command
 * @param {(line: Line) => void} onSet
 * @returns {() => void} Shows the lines as they are now.
 */
export function linesView(command, onSet) {
  const itemOf = once((/** @type {Line} */ line) => {
    const details = [issueOf(line), line.supplier,
      "short" in line && "delivered" in line && _("%s of %s", line.copies, line.delivered),
      isApart(line) && _("apart: %s", line.reason),
      line.agreed && _("%s as agreed", line.agreed),
      line.doubt && _("doubt: %s", line.doubt_text)];
    const name = joined(nameOf(line), ...details);
    const element = listItem(`${line.copies} × ${nameOf(line)}`, details,
      ...(isEarlyOrLate(line)
        ? [button(_("Allow"), _("Allow %s", name), () => command(`allow #${line.id}`))] : []),
      button("−1", _("Take back one of %s", name), () => command(`undo #${line.id}`)),
      button(_("Set"), _("Set the count of %s", name), () => onSet(line)));
    element.classList.toggle("apart", isApart(line) || line.short > 0);
    // Items that look alike are not interchangeable, as their buttons name a scan.
    element.dataset.id = line.id;
    return element;
  });
  return () => fill("lines", inOrder().map(itemOf), _("Nothing is counted yet."));
}
