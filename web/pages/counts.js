// SPDX-License-Identifier: MIT
// The desk's lines and its shelf. They are fetched whole, and a scan then brings only its lines.

import { deskAddress, isBare, isOnNote, titleCode } from "./side.js";
import { barcodeOf } from "./view.js";

/**
 * @typedef {Record<string, any>} Line Never changed, so that what shows it can be kept.
 * @typedef {{revision: number, base: number, changes: Line[], drafts: Line[]}} State
 */

const RETRY_MS = 1000;

/** @type {Map<string, Line>} */
export const lines = new Map();
/** @type {Map<number, Line>} By their `delivery`, the most urgent first. */
export const shelf = new Map();

let revision = -1;
/** @type {Line[]} Each supplier's, from the server. */
let totals = [];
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
  if (!issue) return;
  shelf.set(line.delivery,
    { ...issue, counted: line.copies, isDone: isDone(line) || Boolean(issue.is_sold_out) });
}

/**
 * @param {State} state
 * @returns {boolean} False if it does not follow from what is here.
 */
function takeChanges(state) {
  if (state.revision <= revision) return true;
  if (state.base !== revision) return false;
  state.changes.forEach(takeLine);
  totals = state.drafts;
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
    shelf.set(issue.delivery, { ...issue, isDone: issue.counted > 0 || issue.is_sold_out > 0 });
  }
  lists.lines.forEach(takeLine);
  totals = lists.drafts;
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
 * What each supplier's note would have, and how many of its `issues` on the shelf are `done`.
 * @returns {Line[]}
 */
export function drafts() {
  /** @type {Map<string, Line>} */
  const all = new Map();

  for (const { supplier = "", isDone } of shelf.values()) {
    const draft = all.get(supplier) || { supplier, issues: 0, done: 0, copies: 0, credits: [] };
    all.set(supplier, { ...draft, issues: draft.issues + 1, done: draft.done + Number(isDone) });
  }
  for (const draft of totals) {
    all.set(draft.supplier, { issues: 0, done: 0, ...all.get(draft.supplier), ...draft });
  }
  return [...all.values()];
}

/** @param {string} gtin The issues that a copy with no add-on can be of, the likeliest first. */
export const issuesOfTitle = (gtin) => [...shelf.values()]
  .filter((issue) => titleCode(issue.gtin) === titleCode(gtin))
  .sort((one, other) => Number(other.gtin === gtin) - Number(one.gtin === gtin));

/** @param {Line} line */
export const canBeNamed = (line) =>
  isBare(line) && (line.status === "no-addon" || issuesOfTitle(line.gtin).length > 0);
