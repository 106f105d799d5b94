// SPDX-License-Identifier: MIT
// The page's link to the desk: hearing its state while the page is seen, and giving it commands.

import { refuse } from "./last.js";
import { follow, watchPauses } from "./pubscan.js";
import { deskAddress, isArrivals } from "./side.js";
import { _ } from "./words.js";

const ANSWER_MS = 3000;
// A page that is being left or reloaded is hidden too, but does not live so long.
const HIDDEN_MS = 200;

/** As the page has shown it. `bareCode` is the last scan's, if that lacks its add-on. */
export const desk = {
  tally: "", serial: 0, lastScan: 0, lastNote: -1, next: 0, warning: "", bareCode: "",
  isStopped: false, lastCommand: "", today: "",
};

/**
 * Never sent twice, since the first may have been carried out. It names the last scan that the
 * page has shown, and the desk refuses it if another has come since.
 * @param {string} path
 * @param {Record<string, string>} given
 */
export async function post(path, given) {
  const query = { ...given, tally: desk.tally, scan: String(desk.lastScan),
    next: String(desk.next), note: String(desk.lastNote) };
  const attempt = new AbortController();
  const isCommand = path !== "/send";
  const request = JSON.stringify([query, desk.serial]);
  // Touched again before its result was shown. A refusal would hide that result.
  if (isCommand && request === desk.lastCommand) return null;
  desk.lastCommand = request;
  // Sending may have to wait for the lists.
  if (isCommand) setTimeout(() => attempt.abort(), ANSWER_MS);
  try {
    const response = await fetch(deskAddress(path, query),
      { method: "POST", signal: attempt.signal });
    if (response.ok) return response;
    refuse(await response.text());
  } catch (error) {
    refuse(_("there was no answer; see under %s whether it was done",
      isCommand ? _("Lines") : _("Archive")));
  }
  desk.lastCommand = "";
  return null;
}

/** @param {string} line */
export const command = (line) => post("/command", { line });

/**
 * @param {string} action As in desk/commands/touch.h.
 * @param {Record<string, any>} item The line, or the issue on the shelf, that was touched.
 * @param {{count?: number, bare?: number}} more
 */
export const touch = (action, item, { count = 0, bare = 0 } = {}) => post("/touch", {
  action, delivery: String(item.delivery || 0), row: String(item.id || 0),
  status: item.status || (isArrivals ? "arrived" : "due"), count: String(count), bare: String(bare),
});

/** Gives why the desk has not got the scanners that were other programs', or "". */
export async function takeScanners() {
  try {
    return await (await fetch(deskAddress("/claim"), { method: "POST" })).text();
  } catch (error) {
    return _("No connection to pubscan serve");
  }
}

/**
 * The browser may have its storage turned off.
 * @template T
 * @param {(storage: Storage) => T} use
 */
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch (error) {
    return undefined;
  }
}

/**
 * A desk that is not being looked at holds no scanner.
 * @param {(state: Record<string, any>) => void} onState
 * @param {(status: import("./pubscan.js").Status) => void} onAway
 * @param {() => void} onHidden
 */
export function visitDesk(onState, onAway, onHidden) {
  /** @type {{page: string, stop: () => void} | null} */
  let visit = null;
  let others = withStorage((storage) => storage.getItem("others")) || "";

  /**
   * The page remembers which scanners are a till's, over its reloads and the server's restarts.
   * @param {Record<string, any>} state
   */
  function take(state) {
    others = state.others || "";
    withStorage((storage) => storage.setItem("others", others));
    onState(state);
  }

  function join() {
    if (visit || document.hidden) return;
    const page = crypto.getRandomValues(new Uint32Array(2)).join("-");
    const stop = follow(() => deskAddress("/events", { page, others }),
      ({ data }) => data && take(JSON.parse(data)), onAway);
    visit = { page, stop };
  }

  function leave() {
    if (!visit || !document.hidden) return;
    visit.stop();
    navigator.sendBeacon(deskAddress("/hide", { page: visit.page }));
    visit = null;
    onHidden();
  }

  watchPauses((isLeft) => isLeft || leave(), () => {});
  document.addEventListener("visibilitychange",
    () => document.hidden ? setTimeout(leave, HIDDEN_MS) : join());
  join();
}
