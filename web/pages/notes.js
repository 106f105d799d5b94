// SPDX-License-Identifier: MIT
// Sending a supplier's note, and finding and printing those that were sent.

import { drafts } from "./counts.js";
import { addressOf } from "./pubscan.js";
import { button, byId, dayText, fill, listItem, make } from "./view.js";

/**
 * @typedef {Record<string, any>} Note A draft, or the summary of a note.
 * @typedef {(query: Record<string, string>) => Promise<Response | null>} Post
 */

const question = /** @type {any} */ (byId("question"));

/** @param {Note} note */
export const supplierOf = (note) => note.supplier || "No supplier";

/**
 * @param {Note} note
 * @returns {string[]}
 */
export const creditsOf = (note) => note.credits.map(
  (/** @type {Note} */ { credit, currency = "" }) => `${credit} ${currency}`);

/** @param {Record<string, string>} query */
function print(query) {
  const frame = /** @type {HTMLIFrameElement} */ (byId("note"));
  frame.onload = () => frame.contentWindow && frame.contentWindow.print();
  frame.src = addressOf("/returns/note", query);
}

/**
 * @param {string} text
 * @param {string[]} remarks
 * @param {string} yes
 * @param {() => void} onYes
 */
function ask(text, remarks, yes, onYes) {
  byId("question-text").textContent = text;
  byId("remarks").replaceChildren(...remarks.map((remark) => make("li", "", remark)));
  byId("confirm").textContent = yes;
  byId("keep").onclick = () => question.close();
  byId("confirm").onclick = () => {
    question.close();
    onYes();
  };
  question.showModal();
}

/**
 * @param {Post} post
 * @param {string} supplier
 * @param {string} anyway
 */
async function send(post, supplier, anyway) {
  const response = await post({ supplier, anyway });
  /** @type {{note?: number, doubts: string[]}} */
  const { note, doubts } = response ? await response.json() : { doubts: [] };
  if (note) print({ number: String(note) });
  if (!doubts.length) return;
  ask("Nothing was sent, as this is unsettled:", doubts, "Send anyway",
    () => send(post, supplier, "1"));
}

/**
 * @param {Post} post
 * @param {string} supplier
 */
function confirm(post, supplier) {
  const draft = drafts().find((each) => each.supplier === supplier);
  if (!draft) return;
  const left = draft.issues - draft.done;
  ask(`Send ${draft.copies} to ${supplierOf(draft)}? The note can never change again.`,
    left ? [`Issues on the shelf list with no copy counted: ${left}`] : [], "Send and print",
    () => send(post, supplier, "0"));
}

/** @param {Post} post */
export function showDrafts(post) {
  fill("drafts", drafts().map((draft) => {
    const { supplier } = draft;
    const name = supplierOf(draft);
    return listItem(name, [`${draft.copies} due`, ...creditsOf(draft)],
      button("Draft", `Print a draft for ${name}`, () => print({ supplier })),
      ...(draft.copies ? [button("Send", `Send to ${name}`, () => confirm(post, supplier))] : []));
  }), "Nothing is waiting to be sent.");
}

/** @param {number} before Lists the notes before this one, or with 0 the latest. */
export async function loadNotes(before = 0) {
  /** @type {{notes: Note[]} | null} */
  const list = await fetch(addressOf("/returns/notes", { number: String(before) }))
    .then((response) => response.json()).catch(() => null);
  if (!list) return;
  const oldest = Math.min(...list.notes.map(({ note }) => note));
  const pages = [
    ...(before ? [button("Latest", "The latest notes", () => loadNotes())] : []),
    ...(list.notes.length && oldest > 1 ? [button("Older", "Older notes", () => loadNotes(oldest))]
      : [])];
  fill("notes", [
    ...list.notes.map((note) => listItem(`${note.note} · ${supplierOf(note)}`,
      [dayText(note.date), `${note.copies} returned`, ...creditsOf(note)],
      button("Print", `Print note ${note.note}`, () => print({ number: String(note.note) })))),
    ...(pages.length ? [make("li", "", ...pages)] : [])], "No note has been sent.");
  byId("notes-panel").scrollTop = 0;
}
