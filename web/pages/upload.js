// SPDX-License-Identifier: MIT
// The way in for every table: the file is sent, and again with each answer, until nothing is open.

import { request, showView, startView, tell, whenOfficeIsBack } from "./office.js";
import { askChoice } from "./prompts.js";
import { heading } from "./view.js";
import { _, dayText } from "./words.js";

/**
 * @typedef {Record<string, string>} Answers With the file's `name`.
 * @typedef {Record<string, any>} Found What the server makes of the file.
 * @typedef {(found: Found) => Promise<string | null>} Question
 *
 * @typedef {object} Upload
 * @property {string} path
 * @property {ArrayBuffer} bytes
 * @property {Record<string, string>} meanings What a column can be, and the words for that.
 * @property {Record<string, Question>} questions By the name of the answer.
 * @property {(answers: Answers, found: Found) => void} onFound When nothing more is to be asked.
 * @property {() => void} onEnd
 * @property {Answers} [accepted] The last that the server could use.
 */

const ENCODINGS = [
  [_("Czech and Polish"), "windows-1250"], [_("Ukrainian"), "windows-1251"],
  [_("Western European"), "windows-1252"], [_("Vietnamese"), "windows-1258"],
];
/** These answers are lists, in which the first word on anything holds. */
const LISTS = ["columns", "statuses"];

/** @param {Found} found */
export const sheetsWithCodes = ({ file }) => /** @type {Found[]} */ (file.sheets)
  .filter((sheet) => sheet.has_codes).map(({ name }) => String(name));

/** @type {Record<string, Question>} Those that any table may raise. */
const QUESTIONS = {
  dates: () => askChoice(_("Which day is 04/12 in this file?"), [
    [dayText("2026-12-04", { day: "numeric", month: "long" }), "day-first"],
    [dayText("2026-04-12", { day: "numeric", month: "long" }), "month-first"]]),
  counts({ question }) {
    const count = (question && question.count) || "1.000";
    const copies = parseInt(count, 10);
    return askChoice(_("How many copies is %s in this file?", count),
      [[String(copies), "decimal"], [String(copies * 1000), "thousands"]]);
  },
  encoding: () => askChoice(_("Which letters does the file have?"), ENCODINGS),
  sheet: (found) =>
    askChoice(_("Which sheet is to be read?"), sheetsWithCodes(found).map((name) => [name, name])),
};

/** @param {Upload} upload */
export function end(upload) {
  startView();
  showView([]);
  upload.onEnd();
}

/**
 * @param {Upload} upload
 * @param {Answers} answers
 * @param {string} topic
 * @param {string} given
 */
export function answerWith(upload, answers, topic, given) {
  const earlier = LISTS.includes(topic) && answers[topic] ? `, ${answers[topic]}` : "";
  send(upload, { ...answers, [topic]: given + earlier });
}

/**
 * @param {Upload} upload
 * @param {Answers} answers
 * @param {string} topic
 * @param {Found} found
 * @returns {Promise<boolean>} False if it was cancelled.
 */
export async function ask(upload, answers, topic, found) {
  const given = await (upload.questions[topic] || QUESTIONS[topic])(found);
  if (given) answerWith(upload, answers, topic, given);
  return Boolean(given);
}

/**
 * What can be changed of any table, as choices.
 * @param {Found} found
 */
export const usualChanges = ({ file }) => [
  [_("Order of day and month"), "dates"],
  [_("Counts such as 1.000"), "counts"],
  ...(file.sheets.length ? [] : [[_("Letters"), "encoding"]]),
];

/**
 * @param {Upload} upload
 * @param {Answers} answers
 * @param {Found} found
 */
function nextTopic(upload, answers, found) {
  const { topic = "" } = found.question || {};
  // What is no table at all has no line.
  if (found.is_no_text && found.problems[0].line && !answers.encoding) return "encoding";
  if (!answers.sheet && sheetsWithCodes(found).length > 1) return "sheet";
  return topic in upload.questions || topic in QUESTIONS ? topic : "";
}

/**
 * The office's message says why. The file is kept.
 * @param {Upload} upload
 * @param {Answers} answers
 */
function showFailure(upload, answers) {
  const { accepted = answers } = upload;
  showView([heading(answers.name)], [[_("Cancel"), () => end(upload)],
    [accepted === answers ? _("Try again") : _("Back"), () => send(upload, accepted)]]);
}

/**
 * Sends the file with the answers so far, and goes on with what comes of that.
 * @param {Upload} upload
 * @param {Answers} answers
 * @param {Record<string, string>} wish What the server is to do with it.
 */
export async function send(upload, answers, wish = { preview: "1" }) {
  const isWanted = startView();
  tell("");
  showView([heading(_("Reading %s", answers.name))], [[_("Cancel"), () => end(upload)]]);
  const response = await request(upload.path, { ...answers, ...wish },
    { method: "POST", body: upload.bytes });
  const found = response &&
    await response.json().catch(() => tell(_("There was no answer. Look whether it was done.")));

  await whenOfficeIsBack();
  if (!isWanted()) return;
  if (!found) {
    showFailure(upload, answers);
    return;
  }
  upload.accepted = answers;
  const topic = nextTopic(upload, answers, found);
  // Whoever cannot answer can look at the file first.
  if ((topic && await ask(upload, answers, topic, found)) || !isWanted()) return;
  upload.onFound(answers, found);
}
