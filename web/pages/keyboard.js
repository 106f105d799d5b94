// SPDX-License-Identifier: MIT
// Keys on the screen for names and addresses, in Latin and Cyrillic letters.

import { button } from "./view.js";
import { _, language } from "./words.js";

const DIGITS = "1234567890-/+";
/** Each mark is put on the letter before it. */
const MARKS = "\u0301\u030c\u030a\u0308\u0300\u0309\u0303\u0323\u0302\u0306\u031b";
const LAYOUTS = [
  { name: "abc", keys: `${DIGITS}${MARKS}đabcdefghijklmnopqrstuvwxyz.,&'()@` },
  { name: "абв", keys: `${DIGITS}абвгґдеєжзиіїйклмнопрстуфхцчшщьюяыэё.,&'№"()@` },
];

/**
 * Puts a key in at the caret, or in place of what is selected.
 * @param {HTMLInputElement} field
 * @param {string} key "" for Backspace.
 */
function type(field, key) {
  const { value } = field;
  const [start, end] = [field.selectionStart ?? value.length, field.selectionEnd ?? value.length];
  const kept = [...value.slice(0, start)].slice(0, key || start < end ? start : -1).join("");
  const before = (kept + key).normalize();

  field.value = before + value.slice(end);
  field.setSelectionRange(before.length, before.length);
}

/**
 * @param {HTMLElement} board Gets the keys.
 * @param {HTMLInputElement} field
 */
export function showKeyboard(board, field, inCyrillic = language === "uk", isUpper = !field.value) {
  /** @param {string} key */
  const typing = (key) => () => {
    type(field, key);
    if (isUpper && key) showKeyboard(board, field, inCyrillic, false);
  };
  const other = LAYOUTS[Number(!inCyrillic)].name;
  const shift = button("⇧", _("Capital"), () => showKeyboard(board, field, inCyrillic, !isUpper));
  const letters = [...LAYOUTS[Number(inCyrillic)].keys].map((key) => {
    const letter = isUpper ? key.toUpperCase() : key;
    // A mark alone has no width, so it is shown on a letter that can have it.
    const shown = MARKS.includes(key) ? `${"\u030c" === key ? "c" : "\u030a" === key ? "u"
      : "\u0306" === key ? "a" : "o"}${key}`.normalize() : "";
    const element = button(shown || letter, shown ? _("Accent as in %s", shown) : letter,
      typing(letter));
    element.className = shown && "mark";
    return element;
  });

  // The field keeps the focus, and so shows its caret.
  board.onmousedown = (event) => event.preventDefault();
  shift.setAttribute("aria-pressed", String(isUpper));
  board.replaceChildren(...letters, shift,
    button(other, _("Letters %s", other), () => showKeyboard(board, field, !inCyrillic, isUpper)),
    Object.assign(button("␣", _("Space"), typing(" ")), { className: "wide" }),
    button("⌫", _("Backspace"), typing("")));
}
