// SPDX-License-Identifier: MIT
// The desk's lists: progress for each supplier, the counted lines, and the shelf.

import { creditsOf, supplierOf } from "./notes.js";
import { barcodeOf, button, dayText, fill, issueText, joined, listItem, make } from "./view.js";

/**
 * @typedef {Record<string, any>} Line
 * @typedef {{drafts: import("./notes.js").Note[], shelf: Line[]}} Lists
 * @typedef {(text: string) => void} Command
 */

/** @param {Line} line */
export const nameOf = (line) => line.title || line.gtin || barcodeOf(line);

/** @param {Line} line With its day on sale, where other issues have the same barcode. */
export const issueOf = (line) =>
  joined(issueText(line), line.on_sale && `on sale ${dayText(line.on_sale)}`);

/** @param {Line} line */
export const isEarlyOrLate = (line) => ["on-sale", "late", "old"].includes(line.status);

/** @param {Lists} lists */
function progressItems({ drafts, shelf }) {
  const suppliers = new Set([...shelf, ...drafts].map(({ supplier }) => supplier));
  return [...suppliers].map((supplier) => {
    const draft = drafts.find((each) => each.supplier === supplier) ||
      { supplier, copies: 0, apart: 0, credits: [] };
    const issues = shelf.filter((issue) => issue.supplier === supplier);
    const done = issues.filter((issue) => issue.counted).length;
    const bar = Object.assign(document.createElement("progress"), { max: issues.length || 1 });
    bar.value = done;
    const meter = make("label", "", bar, `${done} of ${issues.length} issues`);
    return listItem(supplierOf(draft),
      [`${draft.copies} due`, ...creditsOf(draft), draft.apart > 0 && `${draft.apart} apart`],
      ...(issues.length ? [meter] : []));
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
    const key = JSON.stringify([barcodeOf(line), line.supplier, line.issue, line.on_sale]);
    const place = Math.max(places.get(key) || 0, line.id);
    places.set(key, place);
    return { line, place };
  }).sort((one, other) => other.place - one.place).map(({ line }) => line);
}

/** For when a note has taken lines away. */
export const forgetOrder = () => places.clear();

/**
 * @param {Line} line
 * @param {Command} command
 * @param {(line: Line) => void} onSet
 */
function lineItem(line, command, onSet) {
  const isApart = line.status !== "due";
  const details = [issueOf(line), line.supplier, isApart && `apart: ${line.reason}`,
    line.agreed && `${line.agreed} as agreed`, line.doubt && `doubt: ${line.doubt}`];
  const name = joined(nameOf(line), ...details);
  const element = listItem(`${line.copies} × ${nameOf(line)}`, details,
    ...(isEarlyOrLate(line) ? [button("Allow", `Allow ${name}`, () => command(`allow #${line.id}`))]
      : []),
    button("−1", `Take back one of ${name}`, () => command(`undo #${line.id}`)),
    button("Set", `Set the count of ${name}`, () => onSet(line)));
  element.classList.toggle("apart", isApart);
  return element;
}

/**
 * @param {Line} issue
 * @param {Command} command
 */
function shelfItem(issue, command) {
  const none = button("None left", `None left of ${joined(nameOf(issue), issueOf(issue))}`,
    () => command(`none ${barcodeOf(issue)} ${issue.on_sale || ""}`));
  return listItem(`${issue.counted ? "✓ " : ""}${nameOf(issue)}`,
    [issueOf(issue), issue.supplier, deadlineText(issue),
      "delivered" in issue && `${issue.delivered} delivered`], ...(issue.counted ? [] : [none]));
}

/**
 * @param {Lists} lists
 * @param {Command} command
 * @param {(line: Line) => void} onSet
 */
export function showLists(lists, command, onSet) {
  const lines = inOrder(lists.drafts.flatMap((draft) => draft.lines));

  fill("progress", progressItems(lists), "Nothing is counted yet.");
  fill("lines", lines.map((line) => lineItem(line, command, onSet)), "Nothing is counted yet.");
  fill("shelf", lists.shelf.map((issue) => shelfItem(issue, command)), "Nothing is left to do.");
}
