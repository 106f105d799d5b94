// SPDX-License-Identifier: MIT
// The office's tab for the stock report, which is made from a file of the till's sales.

import { pickFile, request, save, showView, startView, tell, whenOfficeIsBack } from "./office.js";
import { askEncoding, askOrderOfDates } from "./intake.js";
import { askChoice } from "./prompts.js";
import { heading, joined, make } from "./view.js";
import { _, sentence } from "./words.js";

/** @typedef {{bytes: ArrayBuffer, answers: Record<string, string>}} Sales */

const pickSales = () => pickFile((name, bytes) => report({ bytes, answers: { name } }));

/** @param {Sales} sales */
async function change({ bytes, answers }) {
  const topic = await askChoice(_("What is to be changed?"),
    [[_("Order of day and month"), "dates"], [_("Letters"), "encoding"]]);
  const given = topic && await (topic === "dates" ? askOrderOfDates() : askEncoding());
  if (topic && given) report({ bytes, answers: { ...answers, [topic]: given } });
}

/** @param {Sales} sales */
async function report(sales) {
  const isWanted = startView();
  showView([heading(_("Reading %s", sales.answers.name))]);
  const response = await request("/stock", sales.answers, { method: "POST", body: sales.bytes });
  const stock = response && await response.json();

  await whenOfficeIsBack();
  if (!isWanted()) return;
  if (!stock) {
    showStock();
    return;
  }
  const frame = Object.assign(document.createElement("iframe"),
    { title: _("Stock"), srcdoc: stock.html || "" });
  const faults = stock.problems.map((/** @type {Record<string, any>} */ { line, cause }) =>
    make("li", "fault", joined(line > 0 && _("Row %s", line), sentence(cause))));
  /** @type {[string, () => void][]} */
  const uses = [
    [_("Save for a spreadsheet"), () => save("stock.csv", new Blob([stock.csv]))],
    [_("Print"), () => frame.contentWindow && frame.contentWindow.print()],
  ];
  /** @type {[string, () => void][]} */
  const mends = [[_("Change…"), () => change(sales)]];

  if (stock.html && stock.faults) tell(_("a sale that cannot be read shows as a missing copy"));
  showView([...faults, ...(stock.html ? [make("li", "", frame)] : [])],
    [[_("Another file"), pickSales], ...(faults.length ? mends : []), ...(stock.html ? uses : [])]);
}

export function showStock() {
  startView();
  showView([heading(_("See what sells, and what is missing.")),
    make("li", "", _("Export the till's sales, with the date and the barcode of each."))],
  [[_("Choose the file of sales"), pickSales]]);
}
