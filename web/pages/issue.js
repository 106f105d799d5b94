// SPDX-License-Identifier: MIT
// Names the issue of a scan from /events, which has it only for programs.

import { _, dayText, sentence } from "./words.js";

/** @type {Record<string, (year: string) => string>} */
const PARTS = {
  spring: (year) => _("spring %s", year),
  summer: (year) => _("summer %s", year),
  autumn: (year) => _("autumn %s", year),
  winter: (year) => _("winter %s", year),
  Q1: (year) => _("first quarter of %s", year),
  Q2: (year) => _("second quarter of %s", year),
  Q3: (year) => _("third quarter of %s", year),
  Q4: (year) => _("fourth quarter of %s", year),
  H1: (year) => _("first half of %s", year),
  H2: (year) => _("second half of %s", year),
};

/**
 * A supplier's 2026-12 may be the year's twelfth issue, so it is a month only if it starts then.
 * @param {Record<string, any>} item
 */
function issueName({ issue = "", issue_start: start = "" }) {
  const [, year, week, part] = /^(\d{4})(?:-W0?(\d+)| (\w+))$/.exec(issue) || [];
  if (/^\d{4}-(0\d|1[0-2])-([0-2]\d|3[01])$/.test(issue)) {
    return dayText(issue, { dateStyle: "full" });
  }
  if (issue.length === 7 && start.startsWith(issue)) {
    return dayText(start, { month: "long", year: "numeric" });
  }
  if (week) return _("week %s of %s", week, year);
  if (Object.keys(PARTS).includes(part)) return PARTS[part](year);
  return /^No\. \d+$/.test(issue) ? _("No. %s", issue.slice(4)) : null;
}

/** @param {Record<string, any>} item */
const issueText = (item) =>
  sentence(issueName(item) || "") || item.issue || (item.addon ? _("Add-on %s", item.addon) : "");

/** @param {Record<string, any>} scan With no name, its issue goes by a guess or its day on sale. */
export function scanIssueText(scan) {
  if (scan.issue) return issueText(scan);
  if (scan.likely_issue) {
    const guess = { issue: scan.likely_issue, issue_start: scan.likely_start };
    return _("Probably %s", issueName(guess));
  }
  return issueText(scan.issue_status && scan.on_sale ? { issue: scan.on_sale } : scan);
}
