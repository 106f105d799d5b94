// SPDX-License-Identifier: MIT
// The shelf list, and finding an issue in it: by its supplier, by what is left to do, or by name.

import { issuesOfTitle, shelf } from "./counts.js";
import { supplierOf } from "./notes.js";
import { fold, isCyrillic, letterKeys } from "./search.js";
import { isArrivals } from "./side.js";
import { button, byId, fill, issueOf, joined, make, nameOf, once, row } from "./view.js";
import { _, plural } from "./words.js";

/** @typedef {import("./counts.js").Line} Issue */

const search = /** @type {HTMLInputElement} */ (byId("search"));

/** @type {{supplier: string | null, toDo: boolean, gtin: string}} */
const filter = { supplier: null, toDo: false, gtin: "" };
/** @type {(issue: Issue, isOffer: boolean) => void} */
let onTouch = () => {};

const foldedName = once((/** @type {Issue} */ issue) => fold(nameOf(issue)));

function wantedIssues() {
  const letters = fold(search.value);
  const place = (/** @type {Issue} */ issue) => foldedName(issue).indexOf(letters);
  // Fewer digits are in too many barcodes.
  const hasDigits = (/** @type {Issue} */ issue) => letters.length > 3 &&
    (issue.gtin + (issue.addon || "")).includes(letters);
  const found = [...shelf.values()].filter((issue) =>
    (filter.supplier === null || (issue.supplier || "") === filter.supplier) &&
    !(filter.toDo && issue.isDone) && (place(issue) >= 0 || hasDigits(issue)));
  return [...found.filter((issue) => !place(issue)), ...found.filter(place)];
}

/** @param {Issue} issue */
function deadlineText({ days_left: days }) {
  if (days === undefined) return "";
  if (days > 1) return plural("%s day left", "%s days left", days);
  return days ? _("by tomorrow") : _("by TODAY");
}

const itemOf = once((/** @type {Issue} */ issue) => {
  const isSoldOut = issue.is_sold_out && !issue.counted;
  const name = joined(nameOf(issue), issueOf(issue), issue.supplier, isSoldOut && _("sold out"),
    issue.counted > 0 && _("%s counted", issue.counted));
  const delivered = isArrivals ? _("%s of %s", issue.counted, issue.delivered)
    : _("%s delivered", issue.delivered);
  const item = row(`${issue.isDone ? "✓ " : ""}${nameOf(issue)}`,
    [issueOf(issue), issue.supplier, isSoldOut ? _("sold out") : deadlineText(issue),
      "delivered" in issue && delivered],
    () => onTouch(issue, Boolean(filter.gtin)));
  item.children[0].setAttribute("aria-label", name);
  item.dataset.delivery = issue.delivery;
  return item;
});

export function showShelf() {
  const supplier = filter.supplier === null ? _("All suppliers") : supplierOf(filter);
  byId("filters").hidden = Boolean(filter.gtin);
  byId("which").hidden = !filter.gtin;
  byId("supplier").replaceChildren(make("b", "", supplier));
  byId("to-do").setAttribute("aria-pressed", String(filter.toDo));
  fill("shelf", (filter.gtin ? issuesOfTitle(filter.gtin) : wantedIssues()).map(itemOf),
    shelf.size ? _("No issue fits that.") : _("Nothing is left to do."));
}

function showFromTheTop() {
  showShelf();
  byId("shelf").scrollTop = 0;
}

/** @param {string} gtin Lists only this title's issues, or with "" all again. */
export function offerIssues(gtin) {
  filter.gtin = gtin;
  showFromTheTop();
}

export function clearSearch() {
  search.value = "";
}

/**
 * Puts buttons in place of the left half of the page, or with none gives that back.
 * @param {string} className
 * @param {HTMLElement[]} buttons
 */
export function showPicker(className = "", buttons = []) {
  byId("picker").className = className;
  byId("picker").replaceChildren(...buttons);
  byId("picker").hidden = !buttons.length;
  byId("verdict").hidden = buttons.length > 0;
}

/** @param {boolean} inCyrillic */
function showKeys(inCyrillic) {
  showPicker("keys", [...letterKeys(search, inCyrillic, showKeys),
    button("✓", _("Close the keys"), () => showPicker())]);
}

function pickSupplier() {
  const names = new Set([...shelf.values()].map(({ supplier = "" }) => supplier));
  showPicker("scrolls", [null, ...names].map((supplier) => {
    const name = supplier === null ? _("All suppliers") : supplierOf({ supplier });
    return button(name, _("Show %s", name), () => {
      filter.supplier = supplier;
      showPicker();
      showFromTheTop();
    });
  }));
}

/** @param {typeof onTouch} onIssue Is also told whether the issue was one of those offered. */
export function buildShelf(onIssue) {
  onTouch = onIssue;
  search.oninput = showFromTheTop;
  search.onclick = () =>
    showKeys([...shelf.values()].map(nameOf).filter(isCyrillic).length > shelf.size / 2);
  byId("supplier").onclick = pickSupplier;
  byId("to-do").onclick = () => {
    filter.toDo = !filter.toDo;
    showFromTheTop();
  };
}
