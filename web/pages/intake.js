// SPDX-License-Identifier: MIT
// Adding a supplier's note: its questions, and what was understood of it.

import { request, showView, startView, tell } from "./office.js";
import { askChoice, askDay, askText } from "./prompts.js";
import { barcodeOf, heading, joined, listItem } from "./view.js";
import { _, amountText, dayText, plural, sentence } from "./words.js";

/**
 * @typedef {Record<string, any>} Note What the server makes of a file.
 * @typedef {{bytes: ArrayBuffer, today: string, onEnd: () => void}} Upload
 * @typedef {(note: Note, today: string) => Promise<string | null>} Question
 */

/** @type {Record<string, string>} */
const KINDS = { delivery: _("Delivery note"), recall: _("Recall") };
/** @type {Record<string, string>} What a column can be taken for. */
const COLUMNS = {
  code: _("Barcode"), addon: _("Add-on"), title: _("Title"), issue: _("Issue"),
  delivered: _("Copies"), on_sale: _("Day on sale"), recall: _("Day of recall"),
  deadline: _("Deadline"), price: _("Cover price"), net_price: _("Net price"),
  discount: _("Discount"), margin: _("Margin"), line_total: _("Total"), article: _("Article"),
  supplier: _("Supplier"),
};
const ENCODINGS = [
  [_("Czech and Polish"), "windows-1250"], [_("Ukrainian"), "windows-1251"],
  [_("Western European"), "windows-1252"], [_("Vietnamese"), "windows-1258"],
];

/** @param {string} day */
const shortDay = (day) => dayText(day, { day: "numeric", month: "short", year: "numeric" });

/** @param {Note} note */
export const noteFacts = (note) => [KINDS[note.kind], note.date && dayText(note.date),
  plural("%s row", "%s rows", note.rows), plural("%s copy", "%s copies", note.copies)];

/** @param {Note} item */
const rowItem = (item) => listItem(
  ("copies" in item ? `${item.copies} × ` : "") + joined(item.title, item.issue, barcodeOf(item)),
  [item.on_sale && _("on sale %s", shortDay(item.on_sale)),
    item.recall && _("recalled %s", shortDay(item.recall)),
    item.deadline && _("return by %s", shortDay(item.deadline)),
    item.price && _("cover price %s", amountText(item.price, item.currency)),
    item.net_price && _("net price %s", amountText(item.net_price, item.currency))]);

/** @param {string} text */
const warning = (text) => Object.assign(heading(`⚠ ${sentence(text)}`), { className: "fault" });

/**
 * @param {Note} note
 * @param {string} name Of its file.
 */
export function noteItems(note, name) {
  /** @type {Record<string, Note[]>} */
  const { items, problems, columns } = note;
  const unused = columns.filter((column) => column.name && !column.taken_for);

  return [
    listItem(note.supplier || name, note.rows ? [...noteFacts(note),
      note.totals_agree > 0 && _("the totals agree"),
      note.left_out > 0 && _("left out as repeats or supplements: %s", note.left_out),
      note.replaces && _("replaces %s", note.replaces),
      unused.length > 0 && _("columns not used: %s", unused.map((each) => each.name).join(", ")),
    ] : []),
    ...problems.map(({ line, cause }) => warning(line ? _("Row %s: %s", line, cause) : cause)),
    ...[...new Set(items.map(({ doubt }) => doubt))].filter(Boolean)
      .map((doubt) => warning(_("Doubt: %s", doubt))),
    ...items.map(rowItem),
    ...(note.rows > items.length ? [heading("…")] : []),
  ];
}

/** @type {Question} */
async function askSupplier({ suppliers, question = {} }) {
  const title = _("Which supplier is it from?");
  const names = [...new Set([question.offer, ...suppliers])].filter(Boolean);
  const name = names.length ? await askChoice(title,
    [...names.map((each) => [each, each]), [_("Another…"), ""]]) : "";
  return name === "" ? askText(title, "") : name;
}

/** @type {Question} */
function askKind({ question }) {
  const shortage = [_("Credit note for copies that never came"), "shortage"];
  return question && !question.offer
    ? askChoice(_("It is a credit note. One for returns need not be added."), [shortage])
    : askChoice(_("What kind of note is it?"),
      [[KINDS.delivery, "delivery"], [KINDS.recall, "recall"], shortage]);
}

/** @type {Question} */
function askRepeats({ question: { line, other_line: otherLine, other_note: otherNote } }) {
  return askChoice(otherNote ? _("Row %s may repeat row %s of %s.", line, otherLine, otherNote)
    : _("Row %s may repeat row %s.", line, otherLine),
  [[_("These are more copies"), "add"], [_("Leave such rows out"), "skip"],
    ...(otherNote ? [[_("This note corrects that one"), "replace"]] : [])]);
}

/** @type {Question} Gives one entry for `columns`. */
async function askColumns({ columns }) {
  /** @type {Note[]} */
  const named = columns.filter((/** @type {Note} */ { name }) => name);
  const name = named.length ? await askChoice(_("Which column?"), named.map((column) =>
    [joined(column.name, COLUMNS[column.taken_for] && `→ ${COLUMNS[column.taken_for]}`),
      column.name])) : await askText(_("What is the barcode's column called?"), "");
  const meaning = !name ? null : !named.length ? "code" : await askChoice(
    _("What is in the column %s?", name),
    Object.entries(COLUMNS).map(([own, text]) => [text, own]));
  return meaning && `${meaning}:${name}`;
}

/** @type {Record<string, Question>} By the name of the answer. */
const QUESTIONS = {
  supplier: askSupplier,
  kind: askKind,
  dates: () => askChoice(_("Which day is 04/12 in this note?"), [
    [dayText("2026-12-04", { day: "numeric", month: "long" }), "day-first"],
    [dayText("2026-04-12", { day: "numeric", month: "long" }), "month-first"]]),
  date: ({ kind, date = "", question }, today) => askDay(kind === "recall"
    ? _("On which day is it recalled?") : _("On which day does it go on sale?"),
  question ? question.offer || "" : date, today),
  column: ({ question: { name, one, other } }) => askChoice(_("What is in the column %s?", name),
    [one, other].map((own) => [COLUMNS[own] || own, own])),
  repeats: askRepeats,
  columns: askColumns,
  sheet: () => askText(_("What is the sheet called?"), ""),
  encoding: () => askChoice(_("Which letters does the file have?"), ENCODINGS),
};

/**
 * @param {Upload} upload
 * @param {Record<string, string>} answers
 * @param {string} topic
 * @param {Note} note
 * @returns {Promise<boolean>} False if it was cancelled.
 */
async function ask(upload, answers, topic, note) {
  const given = await QUESTIONS[topic](note, upload.today);
  if (!given) return false;
  // A new word on a column takes the place of the earlier ones on that name or meaning.
  const [meaning, name] = given.split(":");
  const kept = topic !== "columns" || !answers.columns ? [] : answers.columns.split(/, (?=\w+:)/)
    .filter((each) => !each.startsWith(`${meaning}:`) && !each.endsWith(`:${name}`));
  takeIn(upload, { ...answers, [topic]: [...kept, given].join(", ") });
  return true;
}

/**
 * @param {Upload} upload
 * @param {Record<string, string>} answers
 * @param {Note} note
 */
async function change(upload, answers, note) {
  const topic = await askChoice(_("What is to be changed?"), [
    note.takes_supplier && [_("Supplier"), "supplier"],
    note.rows && [_("Delivery note or recall"), "kind"],
    note.takes_day && [_("Date"), "date"],
    note.rows && [_("Order of day and month"), "dates"],
    [_("Columns"), "columns"], [_("Sheet"), "sheet"], [_("Letters"), "encoding"],
  ].filter(Boolean));
  if (topic) ask(upload, answers, topic, note);
}

/**
 * Sends the file with the answers so far, and goes on with what comes of that.
 * @param {Upload} upload
 * @param {Record<string, string>} answers
 */
export async function takeIn(upload, answers, save = "0") {
  const isWanted = startView();
  showView([heading(_("Reading %s", answers.name))]);
  const response = await request("/upload", { ...answers, save },
    { method: "POST", body: upload.bytes });
  const note = response && await response.json();

  if (!isWanted()) return;
  if (note && note.question) {
    if (await ask(upload, answers, note.question.topic, note) || !isWanted()) return;
    tell(_("Nothing was added."));
  } else if (note && note.added) {
    tell(_("The note was added."), "good");
  } else if (note && note.is_there && note.rows) {
    tell(_("Nothing was added, as this note is there already."));
  } else if (note) {
    const canAdd = note.rows && !note.is_refused;
    /** @type {[string, () => void][]} */
    const add = [[_("Add the note"), () => takeIn(upload, answers, "1")]];
    if (!canAdd) tell(_("This file cannot be added as it is."));
    showView(noteItems(note, answers.name), [[_("Cancel"), upload.onEnd],
      [_("Change…"), () => change(upload, answers, note)], ...(canAdd ? add : [])]);
    return;
  }
  upload.onEnd();
}
