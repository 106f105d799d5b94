// SPDX-License-Identifier: MIT
// What both pages show things with. Titles and barcodes only ever become text nodes.

import { _ } from "./words.js";

const LONG_FACTS = 56;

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
 * Leaves the items that are there already, since a button that is replaced under a finger does
 * nothing.
 * @param {string} id
 * @param {Element[]} items
 * @param {string} otherwise
 */
export function fill(id, items, otherwise) {
  const list = byId(id);
  const focused = list.contains(document.activeElement) && document.activeElement;
  const present = [...list.children];
  const wanted = (items.length ? items : [make("li", "", otherwise)]).map((item, index) =>
    item.parentNode || !item.isEqualNode(present[index] || null) ? item : present[index]);
  const kept = new Set(wanted);

  present.filter((item) => !kept.has(item)).forEach((item) => item.remove());
  let next = list.firstElementChild;
  for (const item of wanted) {
    if (item === next) next = item.nextElementSibling;
    else list.insertBefore(item, next);
  }
  // The keyboard stays where it was, though the button there may be a new one.
  if (!focused || focused === document.activeElement) return;
  [...list.querySelectorAll("button")]
    .filter((each) => each.getAttribute("aria-label") === focused.getAttribute("aria-label"))
    .forEach((each) => each.focus());
}

/**
 * Has `work` done once for each object.
 * @template {object} K
 * @template V
 * @param {(key: K) => V} work
 */
export function once(work) {
  const known = new WeakMap();
  return (/** @type {K} */ key) => {
    if (!known.has(key)) known.set(key, work(key));
    return /** @type {V} */ (known.get(key));
  };
}

/** A double touch is one touch, but on keys, which may well be touched so fast. */
export function guardDoubleTouches() {
  let wasKey = false;
  addEventListener("click", (event) => {
    const isKey = Boolean(/** @type {Element} */ (event.target).closest(".keys, .calendar"));
    if (event.detail > 1 && !(isKey && wasKey)) event.stopPropagation();
    else wasKey = isKey;
  }, true);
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

/**
 * An entry of a list that is one button.
 * @param {string} title
 * @param {(string | false | undefined)[]} details
 * @param {() => void} onClick
 * @param {string} [owner] Tells it from the others with that title, for a screen reader.
 */
export function row(title, details, onClick, owner) {
  const element = button("", joined(title, owner, ...details), onClick);
  element.append(...listItem(title, details).children);
  return make("li", "row", element);
}

/** @param {string} text An entry of a list that is only text. */
export const heading = (text) => make("li", "heading", text);

/** @param {Record<string, any>} item A scan, a line or an issue on the shelf. */
export function barcodeOf({ gtin, addon, raw }) {
  return gtin ? gtin + (addon ? `+${addon}` : "") : String(raw || "");
}

/** @param {Record<string, any>} line */
export const nameOf = (line) => line.title || line.gtin || barcodeOf(line);

/** @param {Record<string, any>} line As the server has named its issue. */
export const issueOf = (line) => String(line.issue_text);

const STATES = {
  "ready": _("Scanner ready"),
  "no-scanner": _("No scanner is plugged in"),
  "busy": _("The scanner is busy or cannot be read"),
  "daemon-away": _("The scanner service is not running"),
  "server-away": _("No connection to pubscan serve"),
  "refused": _("This address has the wrong token"),
};

/**
 * @param {import("./pubscan.js").Status} status
 * @returns {string} What it shows.
 */
export function showStatus({ state, missed }) {
  const text = joined(STATES[state], missed && _("scans may have been missed"));
  byId("status").textContent = text;
  byId("status").className = state === "ready" && !missed ? "good" : "bad";
  return text;
}

/**
 * Fills the large panel.
 * @param {"good" | "bad" | "warn" | "plain"} tone
 * @param {{word: string, title?: string, issue?: string, facts?: string}} texts
 * @param {HTMLElement[]} offers Buttons.
 */
export function showLast(tone, { word, title = "", issue = "", facts = "" }, offers = []) {
  byId("last").className = tone;
  byId("last").replaceChildren(make("p", "word", word), make("p", "title", title),
    make("p", "issue", issue), make("p", facts.length > LONG_FACTS ? "facts long" : "facts", facts),
    make("div", "offers", ...offers));
}
