// SPDX-License-Identifier: MIT
// What both pages show things with. Titles and barcodes only ever become text nodes.

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** @param {...(string | false | undefined)} parts */
export function joined(...parts) {
  return parts.filter(Boolean).join(" · ");
}

/**
 * An entry of a list. A line breaks between its details rather than inside one.
 * @param {string} title
 * @param {(string | false | undefined)[]} details
 * @param {...HTMLElement} more
 */
export function listItem(title, details, ...more) {
  const parts = details.filter(Boolean)
    .flatMap((part, index) => [index ? " · " : "", make("span", "", String(part))]);
  const text = make("div", "", make("b", "", title), make("small", "", ...parts));
  return make("li", "", text, ...more);
}

/**
 * @param {string} id
 * @param {HTMLElement[]} items
 * @param {string} otherwise
 */
export function fill(id, items, otherwise) {
  const focused = document.activeElement && document.activeElement.getAttribute("aria-label");
  byId(id).replaceChildren(...(items.length ? items : [make("li", "", otherwise)]));
  // The keyboard stays where it was, though the button there is a new one.
  [...byId(id).querySelectorAll("button")]
    .filter((button) => button.getAttribute("aria-label") === focused)
    .forEach((button) => button.focus());
}

/**
 * @param {string} text
 * @param {string} label
 * @param {() => void} onClick
 */
export function button(text, label, onClick) {
  const element = make("button", "", text);
  element.setAttribute("aria-label", label);
  element.onclick = onClick;
  return element;
}

/** @param {Record<string, any>} item A scan, a line or an issue on the shelf. */
export function barcodeOf({ gtin, addon, raw }) {
  return gtin ? gtin + (addon ? `+${addon}` : "") : String(raw || "");
}

/**
 * @param {string} day As YYYY-MM-DD.
 * @param {Intl.DateTimeFormatOptions} [parts]
 */
export function dayText(day, parts = { day: "numeric", month: "long", year: "numeric" }) {
  return new Date(`${day}T12:00`).toLocaleDateString("en-GB", parts);
}

/** @param {Record<string, any>} item */
export function issueText({ issue = "", addon }) {
  if (/^\d{4}-\d\d-\d\d$/.test(issue)) return dayText(issue, { dateStyle: "full" });
  if (/^\d{4}-(0[1-9]|1[0-2])$/.test(issue)) {
    return dayText(`${issue}-01`, { month: "long", year: "numeric" });
  }
  return issue.replace(/^(\d{4})-W0?(\d+)$/, "Week $2 of $1") || (addon ? `Add-on ${addon}` : "");
}

const STATES = {
  "ready": "Scanner ready",
  "no-scanner": "No scanner is plugged in",
  "busy": "The scanner is busy or cannot be read",
  "daemon-away": "The scanner service is not running",
  "server-away": "No connection to pubscan serve",
  "refused": "This address has the wrong token",
};

/**
 * @param {import("./pubscan.js").Status} status
 * @returns {string} What it shows.
 */
export function showStatus({ state, missed }) {
  const text = joined(STATES[state], missed && "scans may have been missed");
  byId("status").textContent = text;
  byId("status").className = state === "ready" && !missed ? "good" : "bad";
  return text;
}

/**
 * Fills the large panel.
 * @param {"good" | "bad" | "plain"} tone
 * @param {{word: string, title?: string, issue?: string, facts?: string}} texts
 */
export function showLast(tone, { word, title = "", issue = "", facts = "" }) {
  byId("last").className = tone;
  byId("last").replaceChildren(make("p", "word", word), make("p", "title", title),
    make("p", "issue", issue), make("p", "facts", facts));
}
