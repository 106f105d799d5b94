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
