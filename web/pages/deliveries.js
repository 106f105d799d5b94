// SPDX-License-Identifier: MIT
// The office's tab for the suppliers' notes: the list, and each note with its faults.

import { takeIn } from "./intake.js";
import { pickFile, request, showView, startView, tell } from "./office.js";
import { noteFacts, noteItems, noteName } from "./preview.js";
import { askChoice } from "./prompts.js";
import { heading, row } from "./view.js";
import { _, plural } from "./words.js";

/** @typedef {import("./preview.js").Note} Note */

/** As of the last list. */
const known = { today: "", notes: /** @type {Note[]} */ ([]) };

/** @param {string} replaces The name of a note, or "". */
const pickNote = (replaces) => pickFile((name, bytes) =>
  takeIn(known, bytes, { name, replaces }, () => showDeliveries(known.today)));

/** @param {Note} note */
async function remove(note) {
  const question = _("Remove %s? What it says will no longer count.", noteName(note));
  if (!await askChoice(question, [[_("Remove the file"), "yes"]])) return;
  if (await request("/remove", { note: note.note }, { method: "POST" })) {
    tell(_("Removed."), "good");
  }
  showDeliveries(known.today);
}

/** @param {Note} summary */
async function showNote(summary) {
  const isWanted = startView();
  const response = await request("/delivery", { note: summary.note });
  const note = response && await response.json();
  if (!note || !isWanted()) return;
  tell("");
  // Those with other notes are only in the list, and an old note's own are not.
  const problems = [...new Map([...note.problems, ...summary.problems]
    .map((problem) => [problem.line + problem.cause, problem])).values()];
  showView(noteItems({ ...note, problems }, note.note), [
    [_("Remove"), () => remove(note)],
    [_("Replace"), () => pickNote(note.note)],
    [_("Back"), () => showDeliveries(known.today)],
  ]);
}

/** @param {Note} note A fault of the whole file has no line. */
const isUnread = (note) => note.rows ? note.problems.some((/** @type {Note} */ { line }) =>
  !line && !note.faults) : note.problems.length > 0;

/** @param {Note} note */
function itemOf(note) {
  const faults = Math.max(note.faults, note.problems.length);
  const item = row(isUnread(note) ? `⚠ ${note.note}` : note.supplier || note.note,
    isUnread(note) ? [_("This file is not used"), note.problems[0].cause]
      : [...noteFacts(note), faults > 0 && `⚠ ${plural("%s fault", "%s faults", faults)}`,
        note.in_doubt > 0 && `⚠ ${_("rows in doubt: %s", note.in_doubt)}`],
    () => showNote(note));
  item.classList.toggle("apart", faults + note.in_doubt > 0);
  return item;
}

/**
 * @param {string} today
 * @param {string} older "1" for the notes that are over too.
 */
export async function showDeliveries(today, older = "0") {
  const isWanted = startView();
  const response = await request("/deliveries", { older });
  /** @type {{notes: Note[], problems: Note[], older: number} | null} */
  const list = response && await response.json();
  if (!list || !isWanted()) return;
  /** @type {Note[]} */
  const notes = list.notes.map((note) =>
    ({ ...note, problems: list.problems.filter((problem) => problem.note === note.note) }));

  Object.assign(known, { today, notes });
  notes.sort((one, other) => Number(isUnread(other)) - Number(isUnread(one)) ||
    (other.date || "").localeCompare(one.date || ""));
  const none = [_("There are no delivery notes yet."), ...list.problems.map(({ note, cause }) =>
    `${note}: ${cause}`)];
  const more = list.older
    ? [row(_("Older ones"), [String(list.older)], () => showDeliveries(today, "1"))] : [];
  showView(notes.length + list.older ? [...notes.map(itemOf), ...more] : none.map(heading),
    [[_("Add a delivery note or a recall"), () => pickNote("")]]);
}
