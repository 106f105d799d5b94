// SPDX-License-Identifier: MIT
// The office: what is done between counts. It takes the place of the desk on the screen.

import { answer, putQuestionAside } from "./prompts.js";
import { deskAddress } from "./side.js";
import { button, byId, fill } from "./view.js";
import { _, sentence } from "./words.js";

const UPLOAD_MIB = Number("@UPLOAD_MIB@");

/** @type {Record<string, () => void>} What each tab shows, by its id. */
let tabs = {};
/** Counts the views, so that an answer which comes late does not replace a newer one. */
let turn = 0;
/** @type {(() => void)[] | null} While a scan has interrupted the office: what waits for it. */
let waiting = null;

/**
 * @param {string} text
 * @param {"good" | "bad"} tone
 */
export function tell(text, tone = "bad") {
  byId("office-message").textContent = sentence(text);
  byId("office-message").className = tone;
}

/**
 * Gives null if it has failed, and then the office says why.
 * @param {string} path Below the page's own.
 * @param {Record<string, string>} query
 * @param {RequestInit} [how]
 */
export async function request(path, query = {}, how = {}, onFailure = tell) {
  try {
    const response = await fetch(deskAddress(path, query), how);
    if (response.ok) return response;
    onFailure(await response.text());
  } catch (error) {
    onFailure(_("There was no answer. Look whether it was done."));
  }
  return null;
}

/**
 * Has the browser save it.
 * @param {string} name
 * @param {Blob} blob
 */
export function save(name, blob) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * The same for what the desk gives.
 * @param {string} name
 * @param {Parameters<typeof request>} what
 */
export async function download(name, ...what) {
  const response = await request(...what);
  if (response) save(name, await response.blob());
  return Boolean(response);
}

/** @param {(name: string, bytes: ArrayBuffer) => void} onFile Is not called if there is none. */
export function pickFile(onFile) {
  const picker = /** @type {HTMLInputElement} */ (byId("file"));
  picker.onchange = async () => {
    const [file] = picker.files || [];
    picker.value = "";
    if (!file) return;
    if (file.size > UPLOAD_MIB * 1024 * 1024) {
      tell(_("The file is larger than %s MB, so it was not sent.", UPLOAD_MIB));
      return;
    }
    // Read once, so that what is used is what was shown.
    const bytes = await file.arrayBuffer().catch(() => tell(_("The file cannot be read.")));
    if (bytes) onFile(file.name, bytes);
  };
  picker.click();
}

/** Starts a view, and gives what says whether it is still the one that is wanted. */
export function startView() {
  const own = ++turn;
  return () => own === turn;
}

/**
 * @param {HTMLElement[]} items
 * @param {[string, () => void][]} actions The last is the likely one.
 * @param {boolean} keepsPlace It is the view that is shown, with new values.
 */
export function showView(items, actions = [], keepsPlace = false) {
  if (keepsPlace) {
    fill("office-list", items, "");
  } else {
    byId("office-list").replaceChildren(...items);
    byId("office-list").scrollTop = 0;
  }
  byId("office-actions").replaceChildren(...actions.map(([text, action]) => button(text, text,
    () => {
      tell("");
      action();
    })));
}

/** @param {string} id */
function showTab(id) {
  for (const each of Object.keys(tabs)) {
    byId(each).setAttribute("aria-pressed", String(each === id));
  }
  tell("");
  showView([]);
  tabs[id]();
}

/** @param {boolean} isShown */
function swapWithDesk(isShown) {
  byId("office").hidden = byId("to-desk").hidden = !isShown;
  byId("desk").hidden = byId("to-office").hidden = isShown;
}

/** @param {string} tab Its id, or "" for the desk. */
export function showOffice(tab) {
  swapWithDesk(Boolean(tab));
  startView();
  answer(null);
  if (tab) showTab(tab);
}

/** Brings the desk back. The office then goes on where it was. */
export function interruptOffice() {
  if (!byId("office").hidden) waiting = [];
  swapWithDesk(false);
  putQuestionAside(true);
}

/** @returns {Promise<void>} So that no question of the office comes up over the desk. */
export const whenOfficeIsBack = () =>
  new Promise((resolve) => waiting ? waiting.push(resolve) : resolve());

/** @param {string} firstTab */
function enterOffice(firstTab) {
  if (!waiting) {
    showOffice(firstTab);
    return;
  }
  swapWithDesk(true);
  putQuestionAside(false);
  waiting.forEach((resume) => resume());
  waiting = null;
}

/** @param {number} count How many of the suppliers' notes cannot be used. */
export function showUnreadNotes(count) {
  byId("to-office").textContent = count ? `${_("Office")} ⚠ ${count}` : _("Office");
  byId("to-office").className = count ? "bad" : "";
}

/** @param {typeof tabs} views */
export function buildOffice(views) {
  const ids = Object.keys(tabs = views);
  const isHidden = (/** @type {string} */ id) => getComputedStyle(byId(id)).display === "none";
  for (const id of ids) byId(id).onclick = () => showTab(id);
  byId("to-office").onclick = () => enterOffice(ids.find((id) => !isHidden(id)) || "");
  byId("to-desk").onclick = () => showOffice("");
}
