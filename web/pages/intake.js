// SPDX-License-Identifier: MIT
// Adding a supplier's note: asking what is open, and changing what was understood.

import { request, showView, startView, tell, whenOfficeIsBack } from "./office.js";
import { KINDS, noteItems, noteName, rowName, unusedColumns } from "./preview.js";
import { askChoice, askDay, askText } from "./prompts.js";
import { heading, joined } from "./view.js";
import { _, dayText } from "./words.js";

/**
 * @typedef {import("./preview.js").Note} Note
 * @typedef {{bytes: ArrayBuffer, today: string, notes: Note[], onEnd: () => void}} Upload
 * @typedef {(note: Note, upload: Upload) => Promise<string | null>} Question
 */

const CURRENCIES = ["CZK", "UAH", "VND", "EUR", "PLN", "GBP", "USD"];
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

/**
 * @param {Upload} upload
 * @param {string} name Of a note in the folder.
 */
const nameOther = ({ notes }, name) =>
  noteName(notes.find(({ note }) => note === name) || { note: name });

/** @type {Question} */
async function askSupplier({ suppliers, question = {} }) {
  const title = _("Which supplier is it from?");
  // An offer that is no known supplier may be only the file's name.
  const likely = suppliers.includes(question.offer) && question.offer;
  const names = [...new Set([likely, ...suppliers, question.offer])].filter(Boolean);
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
function askRepeats({ items, question }, upload) {
  const { line, other_line: otherLine, other_note: otherNote } = question;
  const item = items.find((/** @type {Note} */ each) => each.line === line);
  const row = item ? `${line} (${rowName(item)})` : line;
  return askChoice(otherNote
    ? _("Row %s may repeat a row of %s.", row, nameOther(upload, otherNote))
    : _("Row %s may repeat row %s.", row, otherLine),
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

/** @type {Question} */
async function askCurrency() {
  const title = _("In which currency are its prices?");
  const code = await askChoice(title,
    [...CURRENCIES.map((each) => [each, each]), [_("Another…"), ""]]);
  return code === "" ? askText(title, "") : code;
}

export const askOrderOfDates = () => askChoice(_("Which day is 04/12 in this file?"), [
  [dayText("2026-12-04", { day: "numeric", month: "long" }), "day-first"],
  [dayText("2026-04-12", { day: "numeric", month: "long" }), "month-first"]]);

export const askEncoding = () => askChoice(_("Which letters does the file have?"), ENCODINGS);

/** @type {Record<string, Question>} By the name of the answer. */
const QUESTIONS = {
  supplier: askSupplier,
  kind: askKind,
  dates: askOrderOfDates,
  date: ({ kind, date = "", question, takes_off: takesOff }, { today }) => askDay(kind === "recall"
    ? _("On which day is it recalled?")
    : takesOff ? _("On which day did the issue that was short go on sale?")
      : _("On which day does it go on sale?"),
  question ? question.offer || "" : date, today),
  deadline: (_note, { today }) => askDay(_("By which day are copies to be returned?"), "", today),
  currency: askCurrency,
  column: ({ question: { name, one, other } }) => askChoice(_("What is in the column %s?", name),
    [one, other].map((own) => [COLUMNS[own] || own, own])),
  repeats: askRepeats,
  columns: askColumns,
  sheet: () => askText(_("What is the sheet called?"), ""),
  encoding: askEncoding,
};

/**
 * @param {Upload} upload
 * @param {Record<string, string>} answers
 * @param {string} topic
 * @param {Note} note
 * @returns {Promise<boolean>} False if it was cancelled.
 */
async function ask(upload, answers, topic, note) {
  const given = await QUESTIONS[topic](note, upload);
  if (!given) return false;
  // Of two words on one column, the first holds.
  const earlier = topic === "columns" && answers.columns ? `, ${answers.columns}` : "";
  takeIn(upload, { ...answers, [topic]: given + earlier });
  return true;
}

/**
 * @param {Upload} upload
 * @param {Record<string, string>} answers
 * @param {Note} note
 */
async function change(upload, answers, note) {
  const isText = /\.(csv|txt|tsv)$/i.test(answers.name);
  const topic = await askChoice(_("What is to be changed?"), [
    note.takes_supplier && [_("Supplier"), "supplier"],
    note.rows && [_("Delivery note or recall"), "kind"],
    note.takes_day && [_("Date"), "date"],
    note.rows && note.takes_deadline && [_("Deadline"), "deadline"],
    note.rows && [_("Order of day and month"), "dates"],
    note.rows && [_("Currency"), "currency"],
    answers.repeats && [_("Repeated rows"), "repeats"],
    [_("Columns"), "columns"],
    isText ? [_("Letters"), "encoding"] : [_("Sheet"), "sheet"],
  ].filter(Boolean));
  const { repeats, ...others } = answers;
  if (repeats && topic === "repeats") takeIn(upload, others);
  else if (topic) ask(upload, answers, topic, note);
}

/**
 * @param {Upload} upload
 * @param {Record<string, string>} answers
 * @param {Note} note
 */
function showPreview(upload, answers, note) {
  const canAdd = note.rows && !note.is_refused;
  const lacksCopies = canAdd && note.kind === "delivery" && unusedColumns(note).length > 0 &&
    !note.columns.some((/** @type {Note} */ column) => column.taken_for === "delivered");
  /** @type {[string, () => void][]} */
  const add = [[_("Add the note"), () => takeIn(upload, answers, "1")]];

  if (!canAdd) tell(_("This file cannot be added as it is."));
  showView(noteItems(note, answers.name, [
    !note.rows && !note.problems.length && _("It has no rows."),
    lacksCopies && _("No column has the copies. Name it under Change."),
    note.replaces && _("It replaces %s", nameOther(upload, note.replaces)),
  ]), [[_("Cancel"), upload.onEnd], [_("Change…"), () => change(upload, answers, note)],
    ...(canAdd ? add : [])]);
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

  await whenOfficeIsBack();
  if (!isWanted()) return;
  if (note && note.question) {
    if (await ask(upload, answers, note.question.topic, note) || !isWanted()) return;
    tell(_("Nothing was added."));
  } else if (note && note.added) {
    tell(_("The note was added."), "good");
  } else if (note && note.is_there && note.rows) {
    tell(_("Nothing was added, as this note is there already."));
  } else if (note) {
    showPreview(upload, answers, note);
    // What is no table at all has no line.
    if (note.is_no_text && note.problems[0].line) ask(upload, answers, "encoding", note);
    return;
  }
  upload.onEnd();
}
