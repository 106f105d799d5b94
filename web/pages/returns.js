// SPDX-License-Identifier: MIT
// The page /returns. It holds no count: each button is a command as it could be typed at the desk.

import { buildKeypad, takeNumber } from "./keypad.js";
import { forgetOrder, isEarlyOrLate, issueOf, nameOf, showLists } from "./lists.js";
import { loadNotes, showDrafts } from "./notes.js";
import { addressOf, follow, statusOf, watchPauses } from "./pubscan.js";
import { offerSound, sound } from "./sound.js";
import { button, byId, joined, make, showLast, showStatus } from "./view.js";

/** @typedef {import("./lists.js").Line} Line */

const ANSWER_MS = 3000;
// A page that is being left or reloaded is hidden too, but does not live so long.
const HIDDEN_MS = 200;

const desk = {
  tally: "", serial: 0, lastScan: 0, lastNote: -1, next: 0, lists: "", warning: "",
  isStopped: false, isLoading: false, isStale: false,
};
/** @type {Line | null} The line whose count the keypad sets. */
let chosen = null;

/** @param {string} text */
const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} text */
function refuse(text) {
  showLast("bad", { word: "✕ Not done", issue: sentence(text) });
  sound(false);
}

/**
 * Never sent twice, since the first may have been carried out. It names the last scan that the
 * page has shown, and the desk refuses it if another has come since.
 * @param {string} path
 * @param {Record<string, string>} given
 */
async function post(path, given) {
  const query = { ...given, tally: desk.tally, scan: String(desk.lastScan),
    next: String(desk.next), note: String(desk.lastNote) };
  const attempt = new AbortController();
  // Sending may have to wait for the lists.
  if (given.line) setTimeout(() => attempt.abort(), ANSWER_MS);
  try {
    const response = await fetch(addressOf(path, query),
      { method: "POST", signal: attempt.signal });
    if (response.ok) return response;
    refuse(await response.text());
  } catch (_) {
    refuse(`there was no answer; see under ${given.line ? "Lines" : "Notes"} whether it was done`);
  }
  return null;
}

/** @param {string} line */
const command = (line) => post("/returns/command", { line });

/** @param {string} name */
function showTab(name) {
  for (const tab of document.querySelectorAll("nav button")) {
    const panel = tab.getAttribute("aria-controls") || "";
    tab.setAttribute("aria-pressed", String(panel === name));
    byId(panel).hidden = panel !== name;
  }
}

/** @param {Line | null} line */
function choose(line) {
  chosen = line;
  byId("count-actions").hidden = Boolean(line);
  byId("set-actions").hidden = !line;
  byId("set").textContent = line ? `Set ${nameOf(line)} to this` : "";
  takeNumber();
  showTab("count-panel");
  if (!line) return;
  byId("number").focus();
  showLast("plain", {
    word: "Give the new count", title: nameOf(line), issue: issueOf(line),
    facts: `${line.copies} counted`,
  });
}

async function loadLists() {
  desk.isStale = true;
  if (desk.isLoading) return;
  desk.isLoading = true;
  while (desk.isStale) {
    desk.isStale = false;
    const lists = await fetch(addressOf("/returns/lines"))
      .then((response) => response.ok ? response.text() : "").catch(() => "");
    // A button that is replaced while it is being touched does nothing.
    if (!lists || lists === desk.lists) continue;
    desk.lists = lists;
    const { drafts, shelf } = JSON.parse(lists);
    showLists({ drafts, shelf }, command, choose);
    showDrafts(drafts, shelf, (query) => post("/returns/send", query));
  }
  desk.isLoading = false;
}

/**
 * @param {Line[]} replies
 * @returns {boolean} Whether all is well.
 */
function showReplies(replies) {
  const lines = replies.filter((reply) => reply.status);
  const apart = lines.find((line) => line.change > 0 && line.status !== "due");
  const refusal = replies.find((reply) => reply.refusal);
  const notices = replies.map((reply) => reply.notice && sentence(reply.notice));
  const line = lines.find(({ change }) => change > 0) || lines[0];

  if (refusal || !line) {
    showLast(refusal ? "bad" : "plain", refusal
      ? { word: "✕ Not done", issue: sentence(refusal.refusal) } : { word: joined(...notices) });
    return !refusal;
  }
  // Allowing and picking move copies from one line to another.
  const alike = lines.filter(({ change }) => change * line.change > 0);
  const moved = Math.abs(alike.reduce((sum, { change }) => sum + change, 0));
  const word = apart ? `✕ Apart: ${alike.length > 1 ? `${apart.change} are ` : ""}${apart.reason}`
    : line.change < 0 ? `↶ Taken back: ${moved}` : `✓ Accepted${moved > 1 ? `: +${moved}` : ""}`;
  const count = line.status === "due" && "delivered" in line
    ? `${line.copies + (line.returned_earlier || 0)} of ${line.delivered} delivered`
    : `${line.copies} counted`;
  showLast(apart ? "bad" : line.change < 0 ? "plain" : "good", {
    word,
    title: nameOf(line),
    issue: issueOf(line),
    facts: joined(count, line.returned_earlier && `${line.returned_earlier} in earlier notes`,
      line.supplier, line.agreed && `${line.agreed} as agreed`,
      line.doubt && `Doubt: ${line.doubt}`, ...notices),
  });
  byId("last").append(make("div", "offers",
    ...(apart && isEarlyOrLate(apart) && apart.id === desk.lastScan
      ? [button("Allow", "Allow, as agreed", () => command("allow"))] : []),
    ...(line.change > 0 && line.on_sale && line.id === desk.lastScan
      ? [button("Other issue", "Other issue", () => command("pick"))] : [])));
  return !apart;
}

/** @param {string} why */
function showStopped(why) {
  if (!desk.isStopped) sound(false);
  desk.isStopped = true;
  showLast("bad", { word: "✕ Do not scan", issue: why });
}

/** @param {import("./pubscan.js").Status} status */
function showAway(status) {
  byId("pending").textContent = "";
  showStopped(showStatus(status));
  // It stays until it is touched, since the next scan will turn the page green.
  desk.warning = desk.tally && (desk.next ? "A quantity was lost" : "The desk was away");
  byId("warning").hidden = true;
}

/** @param {Record<string, any>} state */
function showState(state) {
  const status = statusOf(state);
  const statusText = showStatus(status);
  const next = state.next_quantity;

  if (!state.problem && (state.tally !== desk.tally || state.last_note !== desk.lastNote)) {
    forgetOrder();
    if (chosen) choose(null);
    desk.lastNote = state.last_note;
    loadNotes();
  }
  desk.tally = state.tally;
  desk.lastScan = state.last_scan;
  desk.next = next;
  byId("warning").textContent = `${desk.warning}: check the count ✕`;
  byId("warning").hidden = !desk.warning;
  byId("undo").textContent = next ? "Next scan is one copy" : "Take back last scan";
  byId("pending").textContent = !next ? ""
    : next > 0 ? `Next scan: ${next} ${next > 1 ? "copies" : "copy"}`
      : `Next scan takes back ${-next}`;
  if (state.problem) byId("status").textContent = "The desk is stopped";
  if (state.problem || status.state !== "ready") {
    const refusals = (state.replies || []).map((/** @type {Line} */ reply) => reply.refusal);
    showStopped(joined(state.problem || statusText, ...(state.problem ? refusals : [])));
  }
  if (!state.problem && state.serial !== desk.serial && state.replies) {
    const isGood = showReplies(state.replies);
    if (desk.serial) sound(isGood);
  } else if (desk.isStopped && !state.problem && status.state === "ready") {
    showLast("plain", { word: "Scan a copy" });
  }
  desk.isStopped = Boolean(state.problem) || status.state !== "ready";
  if (!state.problem) desk.serial = state.serial;
  loadLists();
}

/** @type {{page: string, stop: () => void} | null} */
let visit = null;

function joinDesk() {
  if (visit || document.hidden) return;
  const page = crypto.getRandomValues(new Uint32Array(2)).join("-");
  const stop = follow(() => addressOf("/returns/events", { page }),
    ({ data }) => data && showState(JSON.parse(data)), showAway);
  visit = { page, stop };
}

/** A desk that is not being looked at holds no scanner. */
function leaveDesk() {
  if (!visit || !document.hidden) return;
  visit.stop();
  navigator.sendBeacon(addressOf("/returns/hide", { page: visit.page }));
  visit = null;
  if (desk.next) desk.warning = "A quantity was lost";
  desk.isStopped = true;
  byId("status").textContent = "Connecting";
  byId("status").className = "";
  showLast("plain", { word: "Connecting" });
}

/** @param {(digits: string) => void} use */
const withNumber = (use) => () => {
  const digits = takeNumber();
  if (digits) use(digits);
  else refuse("give the number first");
};

/** @type {Record<string, () => void>} */
const ACTIONS = {
  "next": withNumber((digits) => command(`${digits}*`)),
  "was": withNumber((digits) => command(`*${digits}`)),
  "add": withNumber((digits) => command(`add ${digits}`)),
  "undo": () => command("undo"),
  "set": withNumber((digits) => {
    // Only this line's share changes. What is no count goes as it is, for the desk to refuse.
    const others = chosen && /^\d{1,4}$/.test(digits) ? chosen.alike - chosen.copies : 0;
    const count = others ? Math.max(0, others + Number(digits)) : digits;
    if (chosen) command(`set #${chosen.id} ${count}`);
    choose(null);
  }),
  "cancel": () => {
    choose(null);
    if (!desk.isStopped) showLast("plain", { word: "Scan a copy" });
  },
  "warning": () => {
    desk.warning = "";
    byId("warning").hidden = true;
  },
  "minus": () => command("-"),
};

Object.entries(ACTIONS).forEach(([id, action]) => { byId(id).onclick = action; });
document.querySelectorAll("nav button").forEach((tab) =>
  tab.addEventListener("click", () => showTab(tab.getAttribute("aria-controls") || "")));
buildKeypad(() => Boolean(chosen));
offerSound(byId("sound"));
watchPauses((isLeft) => isLeft || leaveDesk(), () => {});
document.addEventListener("visibilitychange",
  () => document.hidden ? setTimeout(leaveDesk, HIDDEN_MS) : joinDesk());
joinDesk();
