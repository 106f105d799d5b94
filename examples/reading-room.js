// SPDX-License-Identifier: MIT
// The script of reading-room.html. A copy of pubscan.js lies beside it.

import { connect } from "./pubscan.js";

const SHOWN_MS = 8000;
const [answer, about] = document.querySelectorAll("#answer, #about");
let timer = 0;

/** @param {string} text */
function show(text, className = "", details = "") {
  clearTimeout(timer);
  answer.textContent = text;
  answer.className = className;
  about.textContent = details;
}

const invite = () => show("Scan a magazine or a newspaper");

/** @param {Record<string, any>} scan A patron's card is not shown. */
function onScan(scan) {
  const details = [scan.title, scan.issue].filter(Boolean).join(" · ");

  if (scan.kind !== "serial") show("That is no magazine or newspaper");
  else if (scan.sale_status === "off-sale") show("You may borrow this issue", "goes", details);
  else if (!scan.sale_status) show("Please ask at the desk", "", details);
  else show("The current issue stays in the reading room", "stays", details);
  timer = setTimeout(invite, SHOWN_MS);
}

connect({
  address: location.hash.slice(1),
  claim: true,
  onScan,
  onStatus: ({ state }) => state === "ready" ? invite() : show("Out of order"),
});
