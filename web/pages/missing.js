// SPDX-License-Identifier: MIT
// A library's list of the issues that have not come, and saying that one is not to be waited for.

import { command, desk } from "./desk.js";
import { refuse } from "./last.js";
import { download, request } from "./office.js";
import { askChoice } from "./prompts.js";
import { fill, issueOf, joined, nameOf, row } from "./view.js";
import { _, byAlphabet, dayText, language } from "./words.js";

/** @typedef {import("./counts.js").Line} Gap */

/** @type {{name: string, line: string} | null} What takes the last choice back. */
let wayBack = null;
let turn = 0;

/** @param {Gap} gap */
async function settle(gap) {
  const name = joined(nameOf(gap), issueOf(gap));
  const isDaily = gap.issue_start && gap.issue_start === gap.issue_end;
  const choice = await askChoice(name, [[_("Do not wait for this issue"), "dismiss"],
    [_("This title has ended"), "end"],
    ...(isDaily ? [[_("It no longer comes on this weekday"), "weekday"]] : [])]);
  if (!choice) return;
  const which = choice === "dismiss" ? gap.issue
    : choice === "weekday" ? new Date(gap.issue_start).getUTCDay() || 7 : "";
  wayBack = { name: choice === "end" ? nameOf(gap) : name, line: `expect ${gap.gtin} ${which}` };
  command(`${choice === "dismiss" ? choice : "end"} ${gap.gtin} ${which}`);
}

function takeBack() {
  if (wayBack) command(wayBack.line);
  wayBack = null;
}

export async function showMissing() {
  const own = ++turn;
  const response = await request("/missing", {}, {}, () => {});
  /** @type {{lines: Gap[]} | null} */
  const list = response && await response.json();
  if (!list || own !== turn) return;
  list.lines.sort((one, other) => byAlphabet(nameOf(one), nameOf(other)));
  fill("missing", [
    ...(wayBack ? [row(`↶ ${_("Wait for it again")}`, [wayBack.name], takeBack)] : []),
    ...list.lines.map((gap) => row(nameOf(gap),
      [issueOf(gap), _("overdue since %s", dayText(gap.overdue_since))], () => settle(gap))),
  ], _("No issue is missing."));
}

export const saveMissing = () => download(`missing-${desk.today}.csv`, "/missing",
  { form: language === "en" ? "," : ";" }, {}, refuse);
