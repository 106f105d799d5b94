// SPDX-License-Identifier: MIT
// The page /, which shows each scan.

import { connect } from "./pubscan.js";
import {
  barcodeOf, byId, dayText, issueText, joined, listItem, showLast, showStatus,
} from "./view.js";

const EARLIER_SHOWN = 8;

/** @type {Record<string, string>} */
const WORDS = {
  "no-addon": "No add-on was scanned",
  "ambiguous": "The title list does not date it",
  "invalid-addon": "The add-on names no issue",
  "unknown-scheme": "No rule gives the issue",
  "numbered": "Numbered issue",
  "book": "Book",
  "music": "Sheet music",
  "product": "Product",
  "text": "Text",
  "invalid": "Not a valid code",
};

/** @param {import("./pubscan.js").Scan} scan */
function wordFor(scan) {
  if (scan.sale_status === "on-sale") return "✓ On sale";
  if (scan.sale_status) return "✕ Off sale";
  return WORDS[scan.issue_status || scan.kind] || scan.kind;
}

/** @param {import("./pubscan.js").Scan} scan */
function showScan(scan) {
  const code = ["isbn", "ismn", "issn"].filter((name) => scan[name])
    .map((name) => `${name.toUpperCase()} ${scan[name]}`).join();
  const title = scan.title || code || barcodeOf(scan);
  const isBad = scan.sale_status === "off-sale" || scan.kind === "invalid";
  const earlier = byId("earlier");

  showLast(isBad ? "bad" : scan.sale_status ? "good" : "plain", {
    word: wordFor(scan),
    title,
    issue: scan.error || issueText(scan),
    facts: joined(scan.sale_status === "off-sale" && `Off sale since ${dayText(scan.off_sale)}`,
      scan.price && `${scan.price} ${scan.currency || ""}`,
      scan.gtin && barcodeOf(scan), scan.advice, ...(scan.warnings || [])),
  });
  earlier.prepend(listItem(title, [scan.time.slice(11, 19), issueText(scan)]));
  [...earlier.children].slice(EARLIER_SHOWN).forEach((item) => item.remove());
}

/** @param {import("./pubscan.js").Status} status */
function showScanners(status) {
  showStatus(status);
  byId("scanners").replaceChildren(...status.scanners.map(({ id, name, state }) =>
    listItem(id, [state, name])));
}

/** @type {{close: () => void} | null} */
let connection = null;

/** A browser has six connections for all tabs of a server, and a hidden one needs none. */
function followVisibility() {
  if (document.hidden && connection) {
    connection.close();
    connection = null;
    byId("status").textContent = "Connecting";
  } else if (!document.hidden && !connection) {
    connection = connect({ onScan: showScan, onStatus: showScanners });
  }
}

// Not at once, so that a page which is only being reloaded keeps its place.
document.addEventListener("visibilitychange",
  () => setTimeout(followVisibility, document.hidden ? 200 : 0));
followVisibility();
