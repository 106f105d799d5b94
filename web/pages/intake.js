// SPDX-License-Identifier: MIT
// Adding a delivery note or a recall: its own questions, and its preview.

import { fileItems, lackingColumn } from "./file.js";
import { showView, tell } from "./office.js";
import { KINDS, noteItems, noteName, rowName } from "./preview.js";
import { askChoice, askDay, askText } from "./prompts.js";
import { ask, end, send, sheetsWithCodes, usualChanges } from "./upload.js";
import { heading } from "./view.js";
import { _, dayText } from "./words.js";

/**
 * @typedef {import("./preview.js").Note} Note
 * @typedef {import("./upload.js").Answers} Answers
 * @typedef {import("./upload.js").Question} Question
 * @typedef {{today: string, notes: Note[]}} Folder
 * @typedef {import("./upload.js").Upload & Folder & {doneSheets: string[]}} Intake
 */

const CURRENCIES = ["CZK", "UAH", "VND", "EUR", "PLN", "GBP", "USD"];
/** @type {Record<string, string>} */
const MEANINGS = {
  code: _("Barcode"), addon: _("Add-on"), title: _("Title"), issue: _("Issue"),
  delivered: _("Copies"), on_sale: _("Day on sale"), recall: _("Day of recall"),
  deadline: _("Deadline"), price: _("Cover price"), net_price: _("Net price"),
  discount: _("Discount in per cent"), discount_amount: _("Discount in money"),
  line_total: _("Total"), article: _("Article"), supplier: _("Supplier"), currency: _("Currency"),
};

/**
 * @param {Folder} folder
 * @param {string} name Of a note in it.
 */
const nameOther = ({ notes }, name) =>
  noteName(notes.find(({ note }) => note === name) || { note: name });

/** @type {Question} */
async function askSupplier({ suppliers, file, question = {} }) {
  const title = _("Which supplier is it from?");
  // An offer that is no known supplier may be only the file's name.
  const likely = suppliers.includes(question.offer) && question.offer;
  const names = [...new Set([likely, ...suppliers, question.offer])].filter(Boolean);
  const name = names.length ? await askChoice(title,
    [...names.map((each) => [each, each]), [_("Another…"), ""]], undefined, file.heading) : "";
  return name === "" ? askText(title, "") : name;
}

/** @type {Question} */
function askKind({ question, file }) {
  const shortage = [_("Credit note for copies that never came"), "shortage"];
  return question && question.topic === "kind" && !question.offer
    ? askChoice(_("It is a credit note. One for returns need not be added."), [shortage])
    : askChoice(_("What kind of document is it?"),
      [[KINDS.delivery, "delivery"], [KINDS.recall, "recall"], shortage], undefined, file.heading);
}

/**
 * @param {Note} note
 * @param {Folder} folder
 */
function askRepeats({ items, question }, folder) {
  const { line, other_line: otherLine, other_note: otherNote } = question;
  const item = items.find((/** @type {Note} */ each) => each.line === line);
  const row = item ? `${line} (${rowName(item)})` : line;
  return askChoice(otherNote
    ? _("Row %s may repeat a row of %s.", row, nameOther(folder, otherNote))
    : _("Row %s may repeat row %s.", row, otherLine),
  [[_("These are more copies"), "add"], [_("Leave such rows out"), "skip"],
    ...(otherNote ? [[_("This file corrects that one"), "replace"]] : [])]);
}

/** @type {Question} */
async function askCurrency() {
  const title = _("In which currency are its prices?");
  const code = await askChoice(title,
    [...CURRENCIES.map((each) => [each, each]), [_("Another…"), ""]]);
  return code === "" ? askText(title, "") : code;
}

/**
 * @param {Note} note
 * @param {string} today
 */
function askItsDay({ kind, date = "", question, takes_off: takesOff }, today) {
  const likely = question && question.topic === "date" ? question.offer || "" : date;
  if (kind === "recall") return askDay(_("On which day is it recalled?"), likely, today);
  return askDay(takesOff ? _("On which day did the issue that was short go on sale?")
    : _("On which day does it go on sale?"), likely, today);
}

/**
 * @param {Folder} folder
 * @returns {Record<string, Question>}
 */
const questionsFor = (folder) => ({
  supplier: askSupplier,
  kind: askKind,
  date: (note) => askItsDay(note, folder.today),
  deadline: ({ later_day: likely = "" }) =>
    askDay(_("By which day are copies to be returned?"), likely, folder.today),
  currency: askCurrency,
  column: ({ question: { name, one, other } }) => askChoice(_("What is in the column %s?", name),
    [one, other].map((own) => [MEANINGS[own], own])),
  repeats: (note) => askRepeats(note, folder),
});

/**
 * @param {Intake} intake
 * @param {Answers} answers
 * @param {Note} note
 */
async function change(intake, answers, note) {
  const topic = await askChoice(_("What is to be changed?"), [
    note.takes_supplier && [_("Supplier"), "supplier"],
    note.rows && [_("Delivery note or recall"), "kind"],
    note.takes_day && [_("Date"), "date"],
    note.rows && note.takes_deadline && [_("Deadline"), "deadline"],
    note.rows && [_("Currency"), "currency"],
    answers.repeats && [_("Repeated rows"), "repeats"],
    ...usualChanges(note),
  ].filter(Boolean));
  const { repeats, ...others } = answers;
  if (repeats && topic === "repeats") send(intake, others);
  else if (topic) ask(intake, answers, topic, note);
}

/**
 * @param {Intake} intake
 * @param {Answers} answers
 * @param {Note} note
 */
function showPreview(intake, answers, note) {
  const wanted = lackingColumn(note, ["code"]);
  const file = fileItems(intake, answers, note, wanted);
  const lacksCopies = note.rows && note.kind === "delivery" && lackingColumn(note, ["delivered"]);
  /** @type {[string, () => void][]} */
  const actions = [[_("Cancel"), () => end(intake)],
    [_("Change…"), () => change(intake, answers, note)]];

  if (note.question) {
    actions.push([_("Go on"), () => send(intake, answers)]);
  } else if (note.rows && !note.is_refused) {
    actions.push([note.kind === "recall" ? _("Add the recall") : _("Add the delivery note"),
      () => send(intake, answers, { save: "1" })]);
  } else if (!wanted) {
    tell(_("This file cannot be added as it is."));
  }
  showView(wanted ? file : noteItems(note, answers.name, [
    !note.rows && !note.problems.length && _("It has no rows."),
    lacksCopies && _("No column is taken for the copies. If there is one, touch its name."),
    note.later_day && _("If %s is the deadline, say so under Change.", dayText(note.later_day)),
    note.replaces && _("It replaces %s", nameOther(intake, note.replaces)),
  ], file), actions);
}

/**
 * A workbook may have a delivery note on one sheet, and a recall on the next.
 * @param {Intake} intake
 * @param {Answers} answers
 * @param {Note} note
 */
function goOn(intake, { name, supplier }, note) {
  intake.doneSheets.push(note.file.sheet);
  const sheet = sheetsWithCodes(note).find((each) => !intake.doneSheets.includes(each));
  if (!sheet) {
    end(intake);
    return;
  }
  showView([heading(_("The sheet %s has rows too.", sheet))], [[_("Done"), () => end(intake)],
    [_("Read that sheet"), () => send(intake, { name, sheet, ...(supplier && { supplier }) })]]);
}

/**
 * @param {Intake} intake
 * @param {Answers} answers
 * @param {Note} note
 */
function showFindings(intake, answers, note) {
  if (!note.added && !(note.is_there && note.rows)) {
    showPreview(intake, answers, note);
    return;
  }
  if (note.added) tell(_("Added: %s", noteName(note)), "good");
  else tell(_("Nothing was added, as this is there already."));
  goOn(intake, answers, note);
}

/**
 * @param {Folder} folder
 * @param {ArrayBuffer} bytes
 * @param {Answers} answers
 * @param {() => void} onEnd
 */
export function takeIn(folder, bytes, answers, onEnd) {
  /** @type {Intake} */
  const intake = { ...folder, path: "/upload", bytes, meanings: MEANINGS, doneSheets: [], onEnd,
    questions: questionsFor(folder), onFound: (given, note) => showFindings(intake, given, note) };
  send(intake, answers);
}
