// SPDX-License-Identifier: MIT
// The page's language. The server fills in the three marked places from the language's .po file.

/** @type {string} */
export const language = "@LANGUAGE@";
/** @type {{texts: string[][]}} Each is an original and then its forms. */
const catalogue = /* catalogue */ { texts: [] };
const formFor = (/** @type {number} */ n) => Number(/* plural rule */ n !== 1);

const forms = new Map(catalogue.texts.map(([original, ...rest]) => [original, rest]));
const locale = language === "en" ? "en-GB" : language;

/**
 * @param {string} text Has a %s for each of the `values`, or %2$s for the second.
 * @param {unknown[]} values
 */
function fillIn(text, values) {
  let next = 0;
  return text.replace(/%(?:(\d)\$)?s/g, (_mark, place) => `${values[place ? place - 1 : next++]}`);
}

/**
 * @param {string} text
 * @param {...unknown} values
 */
export const _ = (text, ...values) => fillIn((forms.get(text) || [text])[0], values);

/**
 * @param {string} one
 * @param {string} many
 * @param {number} n Is also the value for its %s.
 */
export const plural = (one, many, n) =>
  fillIn((forms.get(one) || [one, many])[formFor(Math.abs(n))], [n]);

/** @param {string} text */
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const byAlphabet = new Intl.Collator(locale).compare;

/**
 * @param {string} day As YYYY-MM-DD.
 * @param {Intl.DateTimeFormatOptions} [parts]
 */
export function dayText(day, parts = { day: "numeric", month: "long", year: "numeric" }) {
  return new Date(`${day}T12:00`).toLocaleDateString(locale, parts);
}

/**
 * @param {string} amount Keeps its decimals. In English it stays as it is, as on the notes.
 * @param {string} [currency]
 */
export function amountText(amount, currency = "") {
  const decimals = (amount.split(".")[1] || "").replace(/^.$/, "$&0").length;
  const number = language === "en" ? amount : Number(amount).toLocaleString(locale,
    { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return `${number} ${currency}`.trim();
}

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

/** @param {Record<string, any>} item A scan, a line or an issue on the shelf. */
export const issueText = (item) =>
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
