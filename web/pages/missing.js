// SPDX-License-Identifier: MIT
// A library's list of the issues that have not come, and saying that one is not to be waited for.

import { command, desk } from "./desk.js";
import { refuse } from "./last.js";
import { download, request } from "./office.js";
import { askChoice } from "./prompts.js";
import { button, fill, heading, issueOf, joined, listItem, make, nameOf, row } from "./view.js";
import { _, byAlphabet, dayText, language } from "./words.js";

/** @typedef {import("./counts.js").Line} Gap */

let turn = 0;

/** @param {string} day Gives 1 for a Monday. */
const weekdayOf = (day) => new Date(day).getUTCDay() || 7;

/** @param {Gap} gap */
async function settle(gap) {
  const name = joined(nameOf(gap), issueOf(gap));
  const isDaily = gap.issue_start && gap.issue_start === gap.issue_end;
  const choice = await askChoice(name, [[_("Do not wait for this issue"), "dismiss"],
    [_("This title has ended"), "end"],
    ...(isDaily ? [[_("It no longer comes on this weekday"), "weekday"],
      [_("No daily came on this day"), "holiday"]] : [])]);
  /** @type {Record<string, string>} */
  const commands = {
    dismiss: `dismiss ${gap.gtin} ${gap.issue}`, holiday: `dismiss all ${gap.issue_start}`,
    end: `end ${gap.gtin}`, weekday: `end ${gap.gtin} ${weekdayOf(gap.issue_start)}`,
  };
  if (choice) command(commands[choice]);
}

/** @param {Gap} choice */
function dismissedItem(choice) {
  const { gtin, issue = "", weekday_of: day } = choice;
  const what = day ? _("no longer on this weekday: %s", dayText(day, { weekday: "long" }))
    : issueOf(choice) || _("has ended");
  return listItem(nameOf(choice), [what],
    button(_("Undo"), _("Wait again for %s", joined(nameOf(choice), what)),
      () => command(`expect ${gtin} ${day ? weekdayOf(day) : issue}`)));
}

export async function showMissing() {
  const own = ++turn;
  const response = await request("/missing", {}, {}, () => {});
  /** @type {{lines: Gap[], dismissed: Gap[]} | null} */
  const list = response && await response.json();
  if (!list || own !== turn) return;
  list.lines.sort((one, other) => byAlphabet(nameOf(one), nameOf(other)));
  fill("missing", [
    ...(list.lines.length ? [] : [make("li", "", _("No issue is missing."))]),
    ...list.lines.map((gap) => row(nameOf(gap),
      [issueOf(gap), _("overdue since %s", dayText(gap.overdue_since))], () => settle(gap))),
    ...(list.dismissed.length ? [heading(_("No longer waited for"))] : []),
    ...list.dismissed.map(dismissedItem),
  ], "");
}

export const saveMissing = () => download(`missing-${desk.today}.csv`, "/missing",
  { form: language === "en" ? "," : ";" }, {}, refuse);
