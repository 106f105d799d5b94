// SPDX-License-Identifier: MIT
// Questions that take the whole screen. Each gives null if it is cancelled.

import { showKeyboard } from "./keyboard.js";
import { button, byId, make } from "./view.js";
import { _, dayText, sentence } from "./words.js";

const dialog = /** @type {any} */ (byId("prompt"));
/** @type {((answer: string | null) => void) | null} Of the question that is open. */
let settle = null;

/** @param {string | null} value */
export function answer(value) {
  dialog.close();
  if (settle) settle(value);
  settle = null;
}

/** @param {boolean} isAside A question that is put aside stays open. */
export function putQuestionAside(isAside) {
  dialog.close();
  if (settle && !isAside) dialog.showModal();
}

/**
 * @param {string} question
 * @param {HTMLElement[]} parts
 * @param {HTMLElement[]} actions
 * @returns {Promise<string | null>}
 */
function ask(question, parts, actions = []) {
  answer(null);
  const cancel = button(_("Cancel"), _("Cancel"), () => answer(null));
  dialog.setAttribute("aria-label", question);
  dialog.replaceChildren(make("div", "bar", make("h2", "", question), cancel, ...actions),
    ...parts);
  dialog.oncancel = () => answer(null);
  dialog.showModal();
  return new Promise((resolve) => { settle = resolve; });
}

/**
 * @param {string} question
 * @param {string[][]} choices A text and its value, for each.
 * @param {string} marked The value that is likely, or in force.
 * @param {string} quote What the question is about, to be shown below.
 */
export function askChoice(question, choices, marked = "\0", quote = "") {
  return ask(question, [make("div", "choices", ...choices.map(([text, value]) => {
    const choice = button(text, text, () => answer(value));
    choice.setAttribute("aria-pressed", String(value === marked));
    return choice;
  })), make("p", "quote", quote)]);
}

/**
 * @param {string} question
 * @param {string} value
 */
export function askText(question, value) {
  const field = Object.assign(document.createElement("input"),
    { value, inputMode: "none", autocomplete: "off", autofocus: true });
  const board = make("div", "keys board");
  const done = button(_("Done"), _("Done"), () => answer(field.value.trim()));

  field.setAttribute("aria-label", question);
  // Only leads to the button, since a scanner that types sends Enter too.
  field.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    done.focus();
  };
  done.className = "main";
  showKeyboard(board, field);
  return ask(question, [make("div", "bar", field, button("✕", _("Clear"), () => {
    field.value = "";
    showKeyboard(board, field);
  })), board], [done]);
}

/** @param {Date} date */
const dayOf = (date) => date.toISOString().slice(0, 10);

/**
 * @param {HTMLElement} calendar
 * @param {Date} first Of the month, in UTC.
 * @param {string} marked
 */
function showMonth(calendar, first, marked) {
  const [year, month] = [first.getUTCFullYear(), first.getUTCMonth()];
  const date = (/** @type {number} */ months, /** @type {number} */ day) =>
    new Date(Date.UTC(year, month + months, day));
  const blanks = (first.getUTCDay() + 6) % 7;
  const days = [...Array(date(1, 0).getUTCDate()).keys()].map((index) => {
    const day = dayOf(date(0, index + 1));
    const key = button(String(index + 1), dayText(day), () => answer(day));
    key.setAttribute("aria-pressed", String(day === marked));
    return key;
  });

  days[0].style.gridColumnStart = String(blanks + 1);
  calendar.replaceChildren(
    button("◀", _("The month before"), () => showMonth(calendar, date(-1, 1), marked)),
    make("h2", "", sentence(dayText(dayOf(first), { month: "long", year: "numeric" }))),
    button("▶", _("The next month"), () => showMonth(calendar, date(1, 1), marked)),
    ...[1, 2, 3, 4, 5, 6, 7].map((day) =>
      make("small", "", dayText(dayOf(date(0, day - blanks)), { weekday: "short" }))),
    ...days);
}

/**
 * @param {string} question
 * @param {string} likely A day, or "".
 * @param {string} today
 */
export function askDay(question, likely, today) {
  const calendar = make("div", "calendar");
  showMonth(calendar, new Date(`${(likely || today).slice(0, 7)}-01`), likely);
  return ask(question, [calendar]);
}
