// SPDX-License-Identifier: MIT
// The desk's lines and its shelf. They are fetched whole, and a scan then brings only its lines.

import { deskAddress, isArrivals, isOnNote } from "./side.js";
import { barcodeOf } from "./view.js";

/**
 * @typedef {Record<string, any>} Line Never changed, so that what shows it can be kept.
 * @typedef {{revision: number, base: number, changes: Line[]}} State
 */

const RETRY_MS = 1000;

/** @type {Map<string, Line>} */
export const lines = new Map();
/** @type {Map<number, Line>} By their `delivery`, the most urgent first. */
export const shelf = new Map();

let revision = -1;
/** @type {State[] | null} The states that come while the lists are being fetched. */
let waiting = null;

/** @param {Line} line */
export const keyOf = (line) => JSON.stringify([line.status,
  line.delivery || [barcodeOf(line), line.issue, line.price, line.currency]]);

/** @param {Line} line Of an issue on the shelf. None may have come of one that is checked. */
const isDone = (line) => Boolean(line.copies || line.is_checked);

/** @param {Line} line */
function takeLine(line) {
  const issue = isOnNote(line) && shelf.get(line.delivery);
  if ("is_checked" in line ? line.is_checked : line.copies) lines.set(keyOf(line), line);
  else lines.delete(keyOf(line));
  if (issue) shelf.set(line.delivery, { ...issue, counted: line.copies, isDone: isDone(line) });
}

/**
 * @param {State} state
 * @returns {boolean} False if it does not follow from what is here.
 */
function takeChanges(state) {
  if (state.revision <= revision) return true;
  if (state.base !== revision) return false;
  state.changes.forEach(takeLine);
  revision = state.revision;
  return true;
}

async function fetchAll() {
  const lists = await fetch(deskAddress("/lines"))
    .then((response) => response.json()).catch(() => null);
  if (!lists) {
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    return false;
  }
  lines.clear();
  shelf.clear();
  for (const issue of lists.shelf) {
    shelf.set(issue.delivery, { ...issue, isDone: issue.counted > 0 });
  }
  lists.lines.forEach(takeLine);
  revision = lists.revision;
  return true;
}

/**
 * @param {State} state
 * @param {() => void} show Called once the lists are those of this state.
 */
export async function followCounts(state, show) {
  if (waiting) {
    waiting.push(state);
    return;
  }
  if (state.base === revision) takeChanges(state);
  // A server that has restarted counts from its own clock, which may have been set back.
  if (state.revision !== revision) {
    do waiting = [];
    while (!await fetchAll() || !waiting.every(takeChanges));
    waiting = null;
  }
  show();
}

/**
 * Each credit is rounded already, so their sum is exact in the smallest coin.
 * @param {Line[]} due
 */
function addCredits(due) {
  /** @type {Map<string, {units: number, decimals: number}>} */
  const sums = new Map();
  for (const { credit, currency = "" } of due.filter((line) => line.credit)) {
    const [whole, fraction = ""] = credit.split(".");
    const { units = 0 } = sums.get(currency) || {};
    sums.set(currency, { units: units + Number(whole + fraction), decimals: fraction.length });
  }
  return [...sums].map(([currency, { units, decimals }]) =>
    ({ currency, credit: (units / 10 ** decimals).toFixed(decimals) }));
}

/**
 * What each supplier's note would have, and how many of its `issues` on the shelf are `done`. A
 * claim's `copies` are short, and so many more came `late`.
 */
export function drafts() {
  /** @type {Map<string, {issues: number, done: number, apart: number, late: number,
   *   due: Line[]}>} */
  const all = new Map();

  /** @param {Line} item */
  function of({ supplier = "" }) {
    const draft = all.get(supplier) || { issues: 0, done: 0, apart: 0, late: 0, due: [] };
    all.set(supplier, draft);
    return draft;
  }

  for (const issue of shelf.values()) {
    of(issue).issues++;
    if (issue.isDone) of(issue).done++;
  }
  for (const line of lines.values()) {
    if (!isOnNote(line)) of(line).apart += line.copies;
    else if (!isArrivals) of(line).due.push(line);
    else if (line.short) of(line).due.push({ ...line, copies: Math.max(line.short, 0) });
    if (line.short < 0) of(line).late -= line.short;
  }
  return [...all].map(([supplier, { due, ...figures }]) => ({
    supplier, ...figures, credits: addCredits(due),
    copies: due.reduce((sum, { copies }) => sum + copies, 0),
  }));
}
