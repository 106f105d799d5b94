// SPDX-License-Identifier: MIT
// The keypad: a number, and then what it is for.

import { byId, make } from "./view.js";
import { _ } from "./words.js";

const DIGITS_MAX = 18;
const COUNT_DIGITS_MAX = 4;
const number = /** @type {HTMLInputElement} */ (byId("number"));

/** Gives the number, and clears it. */
export function takeNumber() {
  const digits = number.value.replace(/\s/g, "");
  number.value = "";
  return digits;
}

/** @param {() => string} chosenButton The id of the one that a number is for, or "" for any. */
export function buildKeypad(chosenButton) {
  // Enter only leads to the likely button, since a scanner that types sends it too.
  number.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    byId(chosenButton() || (number.value.length > COUNT_DIGITS_MAX ? "add" : "next")).focus();
  };
  byId("keys").append(...[..."123456789C0⌫"].map((key) => {
    const button = make("button", "", key);
    if (key === "C") button.setAttribute("aria-label", _("Clear"));
    if (key === "⌫") button.setAttribute("aria-label", _("Backspace"));
    button.onclick = () => {
      number.value = key === "C" ? "" : key === "⌫" ? number.value.slice(0, -1)
        : (number.value + key).slice(0, DIGITS_MAX);
    };
    return button;
  }));
}
