// SPDX-License-Identifier: MIT
// The desk's lists: progress for each supplier, the counted lines, and the shelf.

import { barcodeOf, byId, issueText, joined, listItem, make } from "./view.js";

/**
 * @typedef {Record<string, any>} Line
 * @typedef {{supplier: string, lines: Line[], due: number, apart: number, credits: string[]}} Note
 * @typedef {{notes: Note[], shelf: Line[]}} Lists
 */

/** @param {Line} line */
export const nameOf = (line) => line.title || line.gtin || barcodeOf(line);

/** @param {Line} line */
const issueKey = (line) =>
  JSON.stringify([line.supplier, line.title || line.gtin, line.issue, Number(line.addon)]);

/**
 * @param {string} id
 * @param {HTMLElement[]} items
 * @param {string} otherwise
 */
function fill(id, items, otherwise) {
  const focused = document.activeElement && document.activeElement.getAttribute("aria-label");
  byId(id).replaceChildren(...(items.length ? items : [make("li", "", otherwise)]));
  // The keyboard stays where it was, though the button there is a new one.
  [...byId(id).querySelectorAll("button")]
    .filter((button) => button.getAttribute("aria-label") === focused)
    .forEach((button) => button.focus());
}

/**
 * @param {string} text
 * @param {string} label
 * @param {() => void} onClick
 */
function button(text, label, onClick) {
  const element = make("button", "", text);
  element.setAttribute("aria-label", label);
  element.onclick = onClick;
  return element;
}

/**
 * @param {Note[]} notes
 * @param {Line[]} shelf The issues that this tally is for.
 * @param {Set<string>} counted
 */
function progressItems(notes, shelf, counted) {
  const suppliers = new Set([...shelf, ...notes].map(({ supplier }) => supplier));
  return [...suppliers].map((supplier) => {
    const note = notes.find((each) => each.supplier === supplier);
    const { due, apart, credits } = note || { due: 0, apart: 0, credits: [] };
    const issues = shelf.filter((issue) => issue.supplier === supplier);
    const done = issues.filter((issue) => counted.has(issueKey(issue))).length;
    const bar = Object.assign(document.createElement("progress"), { max: issues.length || 1 });
    bar.value = done;
    const meter = make("label", "", bar, `${done} of ${issues.length} issues`);
    return listItem(supplier || "No supplier",
      [`${due} due`, ...credits, apart > 0 && `${apart} apart`], ...(issues.length ? [meter] : []));
  });
}

/** @param {Line} issue */
function deadlineText({ days_left: days }) {
  if (days === undefined) return "";
  return days > 1 ? `${days} days left` : days ? "by tomorrow" : "by TODAY";
}

/** @type {Map<string, number>} The latest scan that each line has ever had. */
const places = new Map();

/**
 * The latest first, but a line that loses a copy must not move from under the finger.
 * @param {Line[]} lines
 */
function inOrder(lines) {
  return lines.map((line) => {
    const key = barcodeOf(line) + issueKey(line);
    const place = Math.max(places.get(key) || 0, line.id);
    places.set(key, place);
    return { line, place };
  }).sort((one, other) => other.place - one.place).map(({ line }) => line);
}

/** For a new tally, whose scans are numbered anew. */
export const forgetOrder = () => places.clear();

/**
 * @param {Line} line
 * @param {(line: Line) => void} onTakeBack
 * @param {(line: Line) => void} onSet
 */
function lineItem(line, onTakeBack, onSet) {
  const isApart = line.status !== "due";
  const details = [issueText(line), line.supplier, isApart && `apart: ${line.reason}`];
  const name = joined(nameOf(line), ...details);
  const element = listItem(`${line.copies} × ${nameOf(line)}`, details,
    button("−1", `Take back one of ${name}`, () => onTakeBack(line)),
    button("Set", `Set the count of ${name}`, () => onSet(line)));
  element.classList.toggle("apart", isApart);
  return element;
}

/**
 * @param {Lists} lists
 * @param {(line: Line) => void} onTakeBack
 * @param {(line: Line) => void} onSet
 */
export function showLists(lists, onTakeBack, onSet) {
  const all = lists.notes.flatMap((note) => note.lines);
  const lines = inOrder(all.filter(({ status }) => status !== "not-scanned"));
  const counted = new Set(lines.filter(({ status }) => status === "due").map(issueKey));
  const known = new Set(all.map(issueKey));
  // A note leaves out what was recalled before the last tally closed.
  const isWanted = (/** @type {Line} */ issue) => !issue.off_sale || known.has(issueKey(issue));
  const wanted = lists.shelf.filter(isWanted);
  const left = wanted.filter((issue) => !counted.has(issueKey(issue)));

  fill("progress", progressItems(lists.notes, wanted, counted), "Nothing is counted yet.");
  fill("lines", lines.map((line) => lineItem(line, onTakeBack, onSet)), "Nothing is counted yet.");
  fill("shelf", lists.shelf.map((issue) =>
    listItem(`${counted.has(issueKey(issue)) ? "✓ " : ""}${nameOf(issue)}`,
      [issueText(issue), issue.supplier, deadlineText(issue),
        "delivered" in issue && `${issue.delivered} delivered`,
        !isWanted(issue) && "was due in an earlier tally"])),
  "Nothing is due for return.");
  byId("unscanned").textContent =
    left.length ? `Issues on the shelf list with no copy counted: ${left.length}` : "";
}
