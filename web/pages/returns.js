// SPDX-License-Identifier: MIT
// The pages /returns and /arrivals. They hold no count: each button names a line, or is a command
// as it could be typed at the desk.

import { followCounts, issuesOfTitle, keyOf, lines, shelf } from "./counts.js";
import { showDeliveries } from "./deliveries.js";
import { command, desk, post, takeScanners, touch, visitDesk } from "./desk.js";
import { buildKeypad, takeNumber } from "./keypad.js";
import { lastScanned, refuse, showReplies } from "./last.js";
import { forgetOrder, linesView, showProgress } from "./lists.js";
import { saveMissing, showMissing } from "./missing.js";
import { loadNotes, showDrafts } from "./notes.js";
import { buildOffice, interruptOffice, showOffice, showUnreadNotes } from "./office.js";
import { statusOf } from "./pubscan.js";
import { buildShelf, clearSearch, offerIssues, showPicker, showShelf } from "./shelf.js";
import { setSite, showShop, showSuppliers } from "./shop.js";
import { goToOtherSide, isArrivals, isBare, side } from "./side.js";
import { offerSound, sound } from "./sound.js";
import { showStock } from "./stock.js";
import {
  button, byId, guardDoubleTouches, issueOf, joined, nameOf, showLast, showStatus,
} from "./view.js";
import { _, language, plural } from "./words.js";

/** @typedef {import("./counts.js").Line} Line */

/** `beforeOffer`: the view that gave way to the issues of the bare code, or "". */
const views = { shown: "count-panel", beforeOffer: "", mayOffer: false };
/** What an issue that is offered would name: the copies of a row, or all that are like them. */
let naming = { action: "", bare: 0 };
/** @type {string | undefined} Of the last scan, until the progress has shown it. */
let latestSupplier;
/** @type {Line | null} What the keypad is for: a line, or an issue on the shelf. */
let chosen = null;

/** @type {Record<string, () => void>} */
const VIEWS = {
  "lines-panel": linesView(choose, (line) => offer(line.gtin, "name-all", line.id)),
  "shelf-panel": showShelf,
  "send-panel": () => showDrafts((query) => post("/send", query)),
  "missing-panel": showMissing,
};

/** @param {string} name */
function showTab(name) {
  for (const tab of document.querySelectorAll("nav button")) {
    const panel = tab.getAttribute("aria-controls") || "";
    tab.setAttribute("aria-pressed", String(panel === name));
    byId(panel).hidden = panel !== name;
  }
  if (views.beforeOffer) offerIssues("");
  views.beforeOffer = "";
  views.shown = name;
  showPicker();
  if (VIEWS[name]) VIEWS[name]();
}

/**
 * @param {string} gtin
 * @param {string} action
 * @param {number} bare
 */
function offer(gtin, action, bare) {
  const before = views.shown;
  showTab("shelf-panel");
  views.beforeOffer = before;
  naming = { action, bare };
  offerIssues(gtin);
}

/** @param {Line} item As it is now. */
const present = (item) => item.status ? lines.get(keyOf(item)) : shelf.get(item.delivery);

function showCounts() {
  if (chosen && !present(chosen)) ACTIONS.cancel();
  showProgress(latestSupplier);
  latestSupplier = undefined;
  if (views.mayOffer && issuesOfTitle(desk.bareCode).length) {
    offer(desk.bareCode, "name", desk.lastScan);
  } else if (VIEWS[views.shown]) {
    VIEWS[views.shown]();
  }
  views.mayOffer = false;
}

/** @param {Line} item A number that is on the keypad stays there for it. */
function choose(item) {
  const isLine = Boolean(item.status);
  // The scan that was to take a copy back has not come.
  if (desk.next < 0) post("/touch", { action: "cancel" });
  chosen = item;
  byId("count-actions").hidden = true;
  byId("chosen-actions").hidden = false;
  byId("set").hidden = !isLine;
  byId("count-one").hidden = byId("count-many").hidden = isLine;
  byId("none").hidden = isLine || item.isDone;
  byId("not-none").hidden = isLine || !item.isDone || item.counted > 0;
  showTab("count-panel");
  byId("number").focus();
  showLast("plain", {
    word: isLine ? _("Give the new count")
      : item.counted ? _("How many more?")
        : isArrivals ? _("How many came?") : _("How many are left?"),
    title: nameOf(item), issue: issueOf(item),
    facts: joined(_("%s counted", isLine ? item.copies : item.counted), item.supplier),
  });
}

/** Gives what was chosen. The shelf comes back for the next issue. */
function endChoice() {
  const item = chosen;
  chosen = null;
  byId("count-actions").hidden = false;
  byId("chosen-actions").hidden = true;
  if (!item) return null;
  takeNumber();
  if (item.status || views.shown !== "count-panel") return item;
  clearSearch();
  showTab("shelf-panel");
  return item;
}

/** @param {string} action */
function touchChosen(action) {
  const item = endChoice();
  if (item) touch(action, item);
}

/** @param {string} digits A line's new count, or so many more of an issue on the shelf. */
function countChosen(digits) {
  const item = endChoice();
  if (!item) return;
  if (!/^\d{1,4}$/.test(digits)) {
    refuse(_("a count is from 0 to 9999, not %s", digits));
    return;
  }
  const count = Number(digits) + (item.status ? 0 : item.counted);
  touch(count || item.status ? "set" : "none", item, { count });
}

/**
 * A scan ends whatever was being done by touch, so that its verdict is seen.
 * @param {Record<string, any>} state
 */
function showNews(state) {
  const line = lastScanned(state);
  const hasMoved = state.replies.some((/** @type {Line} */ reply) => reply.status);
  const typed = hasMoved && !endChoice() ? takeNumber() : "";

  if (desk.serial && hasMoved) interruptOffice();
  showReplies(state, { isEarlier: !desk.serial, typed },
    { command, replace: (bare) => touch("replace", bare, { bare: bare.id }) });
  showPicker();
  if (hasMoved && views.beforeOffer) showTab(views.beforeOffer);
  if (line) latestSupplier = line.supplier || "";
  if (line && isBare(line)) {
    desk.bareCode = line.gtin;
    views.mayOffer = true;
  }
}

/**
 * The desk never takes another program's scanner by itself.
 * @param {import("./pubscan.js").Status} status
 * @returns {HTMLElement[]}
 */
function offerToTake(status) {
  const text = _("Take the scanner");
  const take = async () => {
    const why = await takeScanners();
    if (why) showStopped(why, offerToTake(status));
  };
  return status.scanners.some(({ state }) => state === "claimed") ? [button(text, text, take)] : [];
}

/**
 * @param {string} why
 * @param {HTMLElement[]} offers
 */
function showStopped(why, offers = []) {
  if (!desk.isStopped) {
    sound(false);
    showPicker();
  }
  desk.isStopped = true;
  showLast("bad", { word: `✕ ${_("Do not scan")}`, issue: why }, offers);
}

/** @param {import("./pubscan.js").Status} status */
function showAway(status) {
  byId("pending").textContent = "";
  showStopped(showStatus(status));
  // It stays until it is touched, since the next scan will turn the page green.
  desk.warning = desk.tally && (desk.next ? _("A quantity was lost") : _("The desk was away"));
  byId("warning").hidden = true;
}

/** @param {Record<string, any>} state */
function showState(state) {
  const status = statusOf(state);
  const statusText = showStatus(status);
  const next = state.next_quantity;

  if (state.language !== language) {
    if (!byId("office").hidden) location.hash = "shop";
    location.reload();
    return;
  }
  if (state.side !== side) {
    byId("status").textContent = _("The desk is stopped");
    byId("status").className = "bad";
    showStopped(_("The desk's other page has the scanner. Close that one."));
    return;
  }
  byId("site").hidden = !state.asks_for_site;
  if (!state.problem &&
      document.documentElement.classList.contains("is-library") !== Boolean(state.is_library)) {
    document.documentElement.classList.toggle("is-library");
    showTab("count-panel");
  }
  desk.today = state.today;
  showUnreadNotes(state.unread_notes);
  if (!state.problem && (state.tally !== desk.tally || state.last_note !== desk.lastNote)) {
    forgetOrder();
    endChoice();
    desk.lastNote = state.last_note;
    loadNotes(refuse);
  }
  if (state.last_scan !== desk.lastScan) {
    desk.bareCode = "";
    views.mayOffer = false;
    if (views.beforeOffer) showTab(views.beforeOffer);
  }
  desk.tally = state.tally;
  desk.lastScan = state.last_scan;
  desk.next = next;
  if (state.unseen) {
    desk.warning = plural("%s scan came while the page was away",
      "%s scans came while the page was away", state.unseen);
  }
  byId("warning").textContent = `${_("%s: check the count", desk.warning)} ✕`;
  byId("warning").hidden = !desk.warning;
  byId("undo").textContent = next ? _("Next scan is one copy") : _("Undo last scan");
  // A second touch would take the bundle before it back too.
  byId("undo").toggleAttribute("disabled",
    !next && Boolean(state.can_put_back || state.can_unmark));
  byId("pending").textContent = !next ? ""
    : next > 0 ? plural("Next scan: %s copy", "Next scan: %s copies", next)
      : _("Next scan undoes %s", -next);
  if (state.problem) byId("status").textContent = _("The desk is stopped");
  if (state.problem || status.state !== "ready") {
    const refusals = (state.replies || []).map((/** @type {Line} */ reply) => reply.refusal);
    showStopped(joined(state.problem || statusText, ...(state.problem ? refusals : [])),
      offerToTake(status));
  }
  if (!state.problem && state.serial !== desk.serial && state.replies) {
    showNews(state);
  } else if (desk.isStopped && !state.problem && status.state === "ready") {
    showLast("plain", { word: _("Scan a copy") }, offerToTake(status));
  }
  if (location.hash) {
    history.replaceState(null, "", location.pathname + location.search);
    showOffice("shop-tab");
  }
  desk.isStopped = Boolean(state.problem) || status.state !== "ready";
  byId("add").textContent = desk.bareCode ? _("Add-on, or barcode") : _("Add as barcode");
  if (state.problem) return;
  desk.serial = state.serial;
  followCounts(/** @type {any} */ (state), showCounts);
}

function showHidden() {
  if (desk.next) desk.warning = _("A quantity was lost");
  desk.isStopped = true;
  byId("status").textContent = _("Connecting");
  byId("status").className = "";
  showLast("plain", { word: _("Connecting") });
}

/** @param {(digits: string) => void} use */
const withNumber = (use) => () => {
  const digits = takeNumber();
  if (digits) use(digits);
  else refuse(_("give the number first"));
};

/** @type {Record<string, () => void>} */
const ACTIONS = {
  "next": withNumber((digits) => command(`${digits}*`)),
  "was": withNumber((digits) => command(`*${digits}`)),
  "add": withNumber((digits) => command(desk.bareCode && [2, 5].includes(digits.length)
    ? `as ${desk.bareCode}+${digits}` : `add ${digits}`)),
  "undo": () => command("undo"),
  "set": withNumber(countChosen),
  "count-many": withNumber(countChosen),
  "count-one": () => countChosen("1"),
  "none": () => touchChosen("none"),
  "not-none": () => touchChosen("undo"),
  "is-shop": () => setSite("shop", refuse),
  "is-library": () => setSite("library", refuse),
  "cancel": () => {
    endChoice();
    if (!desk.isStopped) showLast("plain", { word: _("Scan a copy") });
  },
  "warning": () => {
    desk.warning = "";
    byId("warning").hidden = true;
  },
  "to-other": goToOtherSide,
  "save-missing": saveMissing,
  "minus": () => command("-"),
};

Object.entries(ACTIONS).forEach(([id, action]) => { byId(id).onclick = action; });
document.querySelectorAll("nav button").forEach((tab) =>
  tab.addEventListener("click", () => {
    if (chosen) ACTIONS.cancel();
    showTab(tab.getAttribute("aria-controls") || "");
  }));
buildKeypad(() => !chosen ? "" : chosen.status ? "set" : "count-many");
buildShelf((issue, isOffer) => isOffer ? touch(naming.action, issue, naming) : choose(issue));
buildOffice({
  "deliveries-tab": () => showDeliveries(desk.today),
  "suppliers-tab": showSuppliers,
  "stock-tab": showStock,
  "shop-tab": () => showShop(desk),
});
guardDoubleTouches();
offerSound(byId("sound"));
visitDesk(showState, showAway, showHidden);
