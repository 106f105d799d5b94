// SPDX-License-Identifier: MIT
// Finding a title by a few letters, whatever its accents, with keys on the screen.

import { button } from "./view.js";
import { _ } from "./words.js";

/** @type {Record<string, string>} Letters whose mark Unicode does not take apart from them. */
const PLAIN = { "đ": "d", "ł": "l", "ø": "o", "ß": "ss", "ґ": "г", "æ": "ae", "œ": "oe" };
const ALPHABETS = [
  { name: "abc", keys: "abcdefghijklmnopqrstuvwxyz1234567890" },
  { name: "абв", keys: "абвгдеєжзиіїйклмнопрстуфхцчшщьюяыэ" },
];

/** @param {string} text Keeps its letters and digits, in lower case and with no accents. */
export const fold = (text) => [...text.toLowerCase().normalize("NFD")]
  .map((letter) => PLAIN[letter] || letter).join("").replace(/[^\p{L}\p{N}]/gu, "");

/** @param {string} text */
export const isCyrillic = (text) => /\p{Script=Cyrillic}/u.test(text);

/**
 * @param {HTMLInputElement} field
 * @param {boolean} inCyrillic
 * @param {(inCyrillic: boolean) => void} onSwitch
 */
export function letterKeys(field, inCyrillic, onSwitch) {
  /** @param {(text: string) => string} edit */
  const typing = (edit) => () => {
    field.value = edit(field.value);
    field.dispatchEvent(new Event("input"));
  };
  const other = ALPHABETS[Number(!inCyrillic)].name;
  return [
    ...[...ALPHABETS[Number(inCyrillic)].keys].map((key) =>
      button(key, key, typing((text) => text + key))),
    button(other, _("Letters %s", other), () => onSwitch(!inCyrillic)),
    button("⌫", _("Backspace"), typing((text) => text.slice(0, -1))),
    button("✕", _("Clear the search"), typing(() => "")),
  ];
}
