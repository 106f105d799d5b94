// SPDX-License-Identifier: MIT
// The page /, which shows each scan.

import { scanIssueText } from "./issue.js";
import { connect } from "./pubscan.js";
import { barcodeOf, byId, joined, listItem, showLast, showStatus } from "./view.js";
import { _, amountText, dayText, language } from "./words.js";

const EARLIER_SHOWN = 8;

/** @type {Record<string, string>} */
const WORDS = {
  "no-addon": _("No add-on was scanned"),
  "ambiguous": _("The title list does not date it"),
  "invalid-addon": _("The add-on names no issue"),
  "unknown-scheme": _("No rule gives the issue"),
  "numbered": _("Numbered issue"),
  "book": _("Book"),
  "music": _("Sheet music"),
  "product": _("Product"),
  "text": _("Text"),
  "invalid": _("Not a valid code"),
};

/** @type {Record<string, string>} The others are for whoever sets the scanner up. */
const WARNINGS = {
  "issue-old": _("unusually old"),
  "issue-future": _("dated unusually far ahead"),
  "clock-unset": _("the clock was wrong"),
  "scans-lost": _("scans may have been missed"),
};
/** @type {Record<string, string>} */
const SCANNER_STATES = {
  reading: _("reading"),
  unclaimed: _("not in use"),
  claimed: _("another program has it"),
  busy: _("another program has it"),
  grabbed: _("another program has it"),
  denied: _("access is denied"),
  failed: _("it has failed"),
};

/** @param {import("./pubscan.js").Scan} scan */
function wordFor(scan) {
  if (scan.sale_status === "on-sale") return `✓ ${_("On sale")}`;
  if (scan.sale_status) return `✕ ${_("Off sale")}`;
  if (scan.likely_issue && !scan.issue) return _("The date is a guess");
  return WORDS[scan.issue_status || scan.kind] || scan.kind;
}

/** @param {import("./pubscan.js").Scan} scan */
function showScan(scan) {
  const code = ["isbn", "ismn", "issn"].filter((name) => scan[name])
    .map((name) => `${name.toUpperCase()} ${scan[name]}`).join();
  const title = scan.title || code || barcodeOf(scan);
  const isBad = scan.sale_status === "off-sale" || scan.kind === "invalid";
  // The daemon explains itself only in English.
  const { error = "", advice = "" } = language === "en" ? scan : {};
  const warnings = (scan.warnings || []).map((/** @type {string} */ word) =>
    WARNINGS[word] || (language === "en" && word));
  const earlier = byId("earlier");

  showLast(isBad ? "bad" : scan.sale_status ? "good" : "plain", {
    word: wordFor(scan),
    title,
    issue: error || scanIssueText(scan),
    facts: joined(
      scan.sale_status === "off-sale" && _("Off sale since %s", dayText(scan.off_sale)),
      !scan.issue && scan.likely_issue?.includes("W") && _("from %s", dayText(scan.likely_start)),
      scan.price && amountText(scan.price, scan.currency),
      scan.gtin && barcodeOf(scan), !scan.likely_issue && advice, ...warnings),
  });
  earlier.prepend(listItem(title, [scan.time.slice(11, 19), scanIssueText(scan)]));
  [...earlier.children].slice(EARLIER_SHOWN).forEach((item) => item.remove());
}

/** @param {import("./pubscan.js").Status} status */
function showScanners(status) {
  showStatus(status);
  byId("scanners").replaceChildren(...status.scanners.map(({ id, name, state }) =>
    listItem(id, [SCANNER_STATES[state] || state, name])));
}

/** @type {{close: () => void} | null} */
let connection = null;

/** A browser has six connections for all tabs of a server, and a hidden one needs none. */
function followVisibility() {
  if (document.hidden && connection) {
    connection.close();
    connection = null;
    byId("status").textContent = _("Connecting");
  } else if (!document.hidden && !connection) {
    connection = connect({ onScan: showScan, onStatus: showScanners });
  }
}

// Not at once, so that a page which is only being reloaded keeps its place.
document.addEventListener("visibilitychange",
  () => setTimeout(followVisibility, document.hidden ? 200 : 0));
followVisibility();
