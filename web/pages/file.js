// SPDX-License-Identifier: MIT
// A file's sheets and first rows, in which a sheet or a column is touched to say what it is.

import { askChoice } from "./prompts.js";
import { answerWith } from "./upload.js";
import { button, heading, joined, make } from "./view.js";
import { _, sentence } from "./words.js";

/**
 * @typedef {import("./upload.js").Upload} Upload
 * @typedef {import("./upload.js").Answers} Answers
 * @typedef {import("./upload.js").Found} Found
 */

/** @type {Record<string, string>} */
const WANTED = {
  code: _("Touch the name of the column with the barcodes."),
  date: _("Touch the name of the column with the days of the sales."),
  quantity: _("Touch the name of the column with the numbers of copies."),
};

/** @param {string} text */
const faultItem = (text) => make("li", "fault", `⚠ ${sentence(text)}`);

/**
 * Only the first faults stand above the file, which would else be out of sight.
 * @param {HTMLElement[]} file
 * @param {string[]} faults
 */
export const withFaults = (file, faults) =>
  [...faults.slice(0, 2).map(faultItem), ...file, ...faults.slice(2).map(faultItem)];

/** @param {Found} problem */
export const problemText = ({ line, cause }) => line ? _("Row %s: %s", line, cause) : cause;

/**
 * An entry of the answers `columns` and `statuses`, where names are compared without these marks.
 * @param {string} meaning
 * @param {string} name
 */
export const entry = (meaning, name) => `${meaning}:${name.replace(/[,:]/g, " ")}`;

/**
 * The first of the `required` meanings that no column has, or "".
 * @param {Found} found
 * @param {string[]} required
 */
export function lackingColumn({ file: { columns } }, required) {
  return (columns.length && required.find((meaning) =>
    !columns.some((/** @type {Found} */ column) => column.taken_for === meaning))) || "";
}

/**
 * @param {Upload} upload
 * @param {Answers} answers
 * @param {Found} column
 * @param {string} wanted
 */
function columnCell(upload, answers, { name, taken_for: takenFor = "" }, wanted) {
  const meaning = upload.meanings[takenFor] || takenFor || _("not used");
  const key = button("", joined(name, meaning), async () => {
    const given = wanted || await askChoice(_("What is in the column %s?", name),
      [...Object.entries(upload.meanings).map(([own, text]) => [text, own]),
        [_("Nothing of use"), "nothing"]], takenFor);
    if (given) answerWith(upload, answers, "columns", entry(given, name));
  });
  key.append(name, make("small", "", meaning));
  key.className = takenFor && "main";
  return make("th", "", name && key);
}

/**
 * @param {Upload} upload
 * @param {Answers} answers
 * @param {Found} found
 * @param {string} wanted What the column is that is touched; or "" to ask that.
 */
export function fileItems(upload, answers, { file }, wanted) {
  /** @type {{sheets: Found[], columns: Found[], rows: string[][]}} */
  const { sheets, columns, rows } = file;
  const tabs = sheets.map(({ name = "" }) => {
    const tab = button(name, _("Sheet %s", name), () => answerWith(upload, answers, "sheet", name));
    tab.setAttribute("aria-pressed", String(name === file.sheet));
    return tab;
  });
  const table = make("table", "",
    make("tr", "", ...columns.map((column) => columnCell(upload, answers, column, wanted))),
    ...rows.map((cells) => make("tr", "", ...cells.map((cell) => make("td", "", cell)))));

  return [
    ...(wanted ? [heading(WANTED[wanted])] : []),
    ...(rows.length && !columns.length
      ? [faultItem(_("The file needs a row with the columns' names above its other rows."))] : []),
    ...(tabs.length > 1 ? [make("li", "sideways", ...tabs)] : []),
    ...(rows.length + columns.length ? [make("li", "sideways", table)] : []),
  ];
}
