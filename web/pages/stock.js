// SPDX-License-Identifier: MIT
// The office's tab for the stock report, which is made from a file of the till's sales.

import { entry, fileItems, lackingColumn, problemText, withFaults } from "./file.js";
import { pickFile, save, showView, startView, tell } from "./office.js";
import { askChoice } from "./prompts.js";
import { answerWith, ask, end, send, usualChanges } from "./upload.js";
import { heading, listItem, make, row } from "./view.js";
import { _, dayText } from "./words.js";

/**
 * @typedef {import("./upload.js").Upload} Upload
 * @typedef {import("./upload.js").Answers} Answers
 * @typedef {import("./upload.js").Found} Found
 */

const MEANINGS = {
  code: _("Barcode"), addon: _("Add-on"), date: _("Date"), quantity: _("Copies"),
  quantity_refunded: _("Copies brought back"), status: _("Status of the sale"), title: _("Title"),
};

/** @type {import("./upload.js").Question} */
async function askStatus({ question: { column, value, meaning } }) {
  const given = await askChoice(_("What does “%s” in the column %s mean?", value, column),
    [[_("It was sold"), "sale"], [_("It was cancelled, and does not count"), "cancelled"],
      [_("The customer brought it back"), "refund"]], meaning);
  return given && entry(given, value);
}

/**
 * @param {Upload} upload
 * @param {Answers} answers
 * @param {Found} found
 */
async function change(upload, answers, found) {
  const topic = await askChoice(_("What is to be changed?"), usualChanges(found));
  if (topic) ask(upload, answers, topic, found);
}

/**
 * @param {Upload} upload
 * @param {Answers} answers
 * @param {Found} found
 */
function showPreview(upload, answers, found) {
  const { question, sales_from: from, sales_to: to, warnings = [], statuses = [] } = found;
  const lacksCount = question && question.topic === "quantity";
  const wanted = lackingColumn(found, ["code", "date"]) || (lacksCount ? "quantity" : "");
  const file = fileItems(upload, answers, found, wanted);
  /** @type {[string, () => void][]} */
  const actions = [[_("Cancel"), () => end(upload)],
    [_("Change…"), () => change(upload, answers, found)]];

  if (lacksCount) {
    actions.unshift([_("Each row is one copy"),
      () => answerWith(upload, answers, "columns", entry("nothing", question.column))]);
  } else if (question) {
    actions.push([_("Go on"), () => send(upload, answers)]);
  } else if (!found.is_refused) {
    actions.push([_("Show the report"), () => send(upload, answers, {})]);
  }
  showView(wanted ? file : [
    listItem(answers.name, [from && `${dayText(from)} – ${dayText(to)}`, found.account]),
    ...withFaults(file, [...warnings, ...found.problems.map(problemText)]),
    ...statuses.map((/** @type {Found} */ status) =>
      row(status.text, [], () => ask(upload, answers, "statuses", { question: status }))),
  ], actions);
}

/**
 * @param {Upload} upload
 * @param {Answers} answers
 * @param {Found} stock
 */
function showReport(upload, answers, stock) {
  const frame = Object.assign(document.createElement("iframe"),
    { title: _("Stock"), srcdoc: stock.html });

  if (stock.not_remembered) tell(_("The answers cannot be remembered: %s", stock.not_remembered));
  showView([make("li", "", frame)], [
    [_("Back"), () => send(upload, answers)],
    [_("Another file"), pickSales],
    [_("Save for a spreadsheet"), () => save("stock.csv", new Blob([stock.csv]))],
    [_("Print"), () => frame.contentWindow && frame.contentWindow.print()],
  ]);
}

function pickSales() {
  pickFile((name, bytes) => {
    /** @type {Upload} */
    const upload = { path: "/stock", bytes, meanings: MEANINGS, onEnd: showStock,
      questions: { statuses: askStatus },
      onFound: (given, found) => (found.html ? showReport : showPreview)(upload, given, found) };
    send(upload, { name });
  });
}

export function showStock() {
  startView();
  showView([heading(_("See what sells, and what is missing.")),
    make("li", "", _("Export the till's sales, with the date and the barcode of each."))],
  [[_("Choose the file of sales"), pickSales]]);
}
