// SPDX-License-Identifier: MIT
// Sending a supplier's note, and finding and printing those that were sent.

import { canBeNamed, drafts, lines } from "./counts.js";
import { download } from "./office.js";
import { askChoice } from "./prompts.js";
import { deskAddress, isArrivals } from "./side.js";
import { button, byId, fill, joined, listItem, make } from "./view.js";
import { _, amountText, dayText } from "./words.js";

/**
 * @typedef {Record<string, any>} Note A draft, or the summary of a note.
 * @typedef {(query: Record<string, string>) => Promise<Response | null>} Post
 */

const question = /** @type {any} */ (byId("question"));

/** @param {Note} note */
export const supplierOf = (note) => note.supplier || _("No supplier");

/**
 * @param {Note} note
 * @returns {string[]}
 */
const creditsOf = (note) => note.credits.map(
  (/** @type {Note} */ { credit, currency }) => amountText(credit, currency));

/** @param {Note} note */
const claimFigures = (note) => [_("%s short", note.copies), ...creditsOf(note),
  note.came_later > 0 && _("%s came later", note.came_later)];

/** @param {Note} draft */
export const figuresOf = (draft) =>
  isArrivals ? claimFigures(draft) : [_("%s due", draft.copies), ...creditsOf(draft)];

/** @param {Record<string, string>} query */
function print(query) {
  const frame = /** @type {HTMLIFrameElement} */ (byId("note"));
  frame.onload = () => frame.contentWindow && frame.contentWindow.print();
  frame.src = deskAddress("/note", query);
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
 * @param {Note} shown
 * @param {string} anyway
 */
async function send(post, shown, anyway) {
  const response = await post({ supplier: shown.supplier, mark: String(shown.mark), anyway });
  /** @type {{note?: number, doubts?: string[], draft?: Note}} */
  const { note, doubts, draft } = response ? await response.json() : {};
  if (note) print({ number: String(note) });
  if (draft) confirm(post, draft, _("Nothing was sent, as the count has changed."));
  if (!doubts) return;
  ask(_("Nothing was sent, as this is unsettled:"), doubts, _("Send anyway"),
    () => send(post, shown, "1"));
}

/**
 * @param {Post} post
 * @param {Note} draft
 * @param {string} news
 */
function confirm(post, draft, news = "") {
  const { issues = 0, done = 0 } = drafts().find((each) => each.supplier === draft.supplier) || {};
  const bare = [...lines.values()].filter(canBeNamed).reduce((sum, { copies }) => sum + copies, 0);
  const remarks = [news, joined(...figuresOf(draft)),
    issues > done && (isArrivals
      ? _("Issues that are unchecked, and so not claimed: %s", issues - done)
      : _("Issues on the shelf list with no copy counted: %s", issues - done)),
    bare > 0 && _("Copies with no add-on, which are not sent: %s", bare)];

  ask(isArrivals
    ? _("Send the claim to %s? It can never change again.", supplierOf(draft))
    : _("Send %s to %s? The returns note can never change again.", draft.copies, supplierOf(draft)),
  remarks.filter(Boolean).map(String), _("Send and print"), () => send(post, draft, "0"));
}

/** @param {Post} post */
export function showDrafts(post) {
  fill("drafts", drafts().map((draft) => {
    const { supplier } = draft;
    const name = supplierOf(draft);
    const item = listItem(name, figuresOf(draft),
      button(_("Draft"), _("Print a draft for %s", name), () => print({ supplier })),
      ...(draft.copies || draft.came_later
        ? [button(_("Send"), _("Send to %s", name), () => confirm(post, draft))] : []));
    item.dataset.mark = draft.mark;
    return item;
  }), _("Nothing is waiting to be sent."));
}

/**
 * @param {Note} note
 * @param {(text: string) => void} onFailure
 */
async function offerForms(note, onFailure) {
  /** @type {[string, string, Record<string, string>][]} A text, a file's ending and the query. */
  const forms = [
    [_("Print by title"), "", { order: "titles" }],
    [_("Print as in the supplier's recall"), "", { order: "rows" }],
    [_("Save as a page"), "html", {}],
    [_("Save for a spreadsheet, as 1.50"), "csv", { form: "," }],
    [_("Save for a spreadsheet, as 1,50"), "csv", { form: ";" }],
  ];
  // A claim has only one order.
  const chosen = await askChoice(`${note.note} · ${supplierOf(note)}`,
    forms.map(([text], index) => [text, String(index)]).slice(isArrivals ? 2 : 0));
  if (chosen === null) return;
  const [, ending, more] = forms[Number(chosen)];
  const query = { number: String(note.note), ...more };
  if (ending) download(`${note.reference}.${ending}`, "/note", query, {}, onFailure);
  else print(query);
}

/**
 * @param {(text: string) => void} onFailure
 * @param {number} before Lists the notes before this one, or with 0 the latest.
 */
export async function loadNotes(onFailure, before = 0) {
  /** @type {{notes: Note[], has_older: number} | null} */
  const list = await fetch(deskAddress("/notes", { number: String(before) }))
    .then((response) => response.json()).catch(() => null);
  if (!list) return;
  const oldest = Math.min(...list.notes.map(({ note }) => note));
  const pages = [
    ...(before ? [button(_("Latest"), _("The latest ones"), () => loadNotes(onFailure))] : []),
    ...(list.has_older
      ? [button(_("Older"), _("Older ones"), () => loadNotes(onFailure, oldest))] : [])];
  fill("notes", [
    ...list.notes.map((note) => listItem(`${note.note} · ${supplierOf(note)}`,
      [dayText(note.date),
        ...(isArrivals ? claimFigures(note) : [_("%s returned", note.copies), ...creditsOf(note)])],
      button(_("Print"), _("Print number %s", note.note),
        () => print({ number: String(note.note) })),
      button("…", _("More for number %s", note.note), () => offerForms(note, onFailure)))),
    ...(pages.length ? [make("li", "", ...pages)] : [])], _("Nothing has been sent."));
  byId("notes-panel").scrollTop = 0;
}
