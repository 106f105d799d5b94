// SPDX-License-Identifier: MIT
// A supplier's note on the screen, before it is added and after.

import { problemText, withFaults } from "./file.js";
import { barcodeOf, heading, joined, listItem } from "./view.js";
import { _, amountText, dayText, plural } from "./words.js";

/** @typedef {Record<string, any>} Note What the server makes of a file, or one of its rows. */

/** @type {Record<string, string>} */
export const KINDS = { delivery: _("Delivery note"), recall: _("Recall") };

/** @param {string} day */
const shortDay = (day) => dayText(day, { day: "numeric", month: "short", year: "numeric" });

/** @param {Note} note */
const kindAndDay = (note) =>
  [note.copies < 0 ? _("Shortage") : KINDS[note.kind], note.date && dayText(note.date)];

/** @param {Note} note */
export const noteName = (note) =>
  note.rows ? joined(note.supplier, ...kindAndDay(note)) : note.note;

/** @param {Note} note */
function leftOut({ rows_left_out: rows, copies_left_out: copies }) {
  const amount = copies ? plural("%s copy", "%s copies", copies)
    : plural("%s row", "%s rows", rows);
  return rows > 0 && `⚠ ${_("left out: %s", amount)}`;
}

/** @param {Note} note */
export const noteFacts = (note) => [...kindAndDay(note), plural("%s row", "%s rows", note.rows),
  (note.copies || note.kind !== "recall") && plural("%s copy", "%s copies", note.copies),
  leftOut(note)];

/** @param {Note} item */
export const rowName = (item) =>
  ("copies" in item ? `${item.copies} × ` : "") + joined(item.title, item.issue, barcodeOf(item));

/** @param {Note} item */
function rowItem(item) {
  const element = listItem(`${item.doubt ? "⚠ " : ""}${rowName(item)}`, [
    item.on_sale && _("on sale %s", shortDay(item.on_sale)),
    item.recall && _("recalled %s", shortDay(item.recall)),
    item.deadline && _("return by %s", shortDay(item.deadline)),
    item.price && _("cover price %s", amountText(item.price, item.currency)),
    item.net_price && _("net price %s", amountText(item.net_price, item.currency))]);
  element.classList.toggle("apart", Boolean(item.doubt));
  return element;
}

/**
 * @param {Note} note
 * @param {string} name Of its file.
 * @param {(string | false | undefined)[]} warnings Besides its own.
 * @param {HTMLElement[]} file The view of that, if it is at hand.
 */
export function noteItems(note, name, warnings = [], file = []) {
  /** @type {Record<string, Note[]>} */
  const { items, problems, columns } = note;
  const unused = columns.filter((column) => column.name && !column.taken_for && !file.length)
    .map((column) => column.name).join(", ");
  const faults = [...warnings, ...problems.map(problemText),
    ...new Set(items.map(({ doubt }) => doubt && _("Doubt: %s", doubt)))].filter(Boolean);

  return [
    listItem(note.supplier || name, note.rows ? [...noteFacts(note),
      note.totals_agree > 0 && _("the totals agree"),
      note.left_out > 0 && _("left out as repeats or supplements: %s", note.left_out),
      unused && _("columns not used: %s", unused),
    ] : []),
    ...withFaults(file, faults),
    ...items.map(rowItem),
    ...(note.rows > items.length ? [heading("…")] : []),
  ];
}
