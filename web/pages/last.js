// SPDX-License-Identifier: MIT
// The large panel: what the last scan or touch has brought, and what can be done about it.

import { lines, shelf } from "./counts.js";
import { isApart, isArrivals, isBare, isOnNote, titleCode } from "./side.js";
import { sound } from "./sound.js";
import { barcodeOf, button, issueOf, joined, nameOf, showLast } from "./view.js";
import { _, sentence } from "./words.js";

/** @typedef {import("./counts.js").Line} Line */

const NOT_DONE = `✕ ${_("Not done")}`;

/** @param {string} text */
export function refuse(text) {
  showLast("bad", { word: NOT_DONE, issue: sentence(text) });
  sound(false);
}

/** @param {Record<string, any>} state The line that its last scan went to, if it tells of that. */
export const lastScanned = (state) => /** @type {Line[]} */ (state.replies || [])
  .find((line) => line.change > 0 && line.id === state.last_scan);

/**
 * @typedef {{command: (text: string) => void, replace: (bare: Line) => void}} Actions
 * @param {Record<string, any>} state
 * @param {string} typed A count that was on the keypad when the scan came, or "".
 * @param {Actions} actions
 */
function offersFor(state, typed, { command, replace }) {
  const line = lastScanned(state);
  const canAllow = state.replies.some((/** @type {Line} */ each) =>
    each.change > 0 && each.id === state.last_scan && each.can_allow);
  const bare = line && line.is_scanned && line.addon && [...lines.values()].find((each) =>
    isBare(each) && titleCode(each.gtin) === titleCode(line.gtin));
  const isShared = line && isArrivals && [...shelf.values()].some((each) =>
    barcodeOf(each) === barcodeOf(line) && each.supplier !== line.supplier);
  const offer = (/** @type {string} */ text, /** @type {string} */ typing) =>
    button(text, text, () => command(typing));
  const replaces = bare ? _("In place of the %s with no add-on", bare.copies) : "";

  return [
    canAllow && offer(_("Allow"), "allow"),
    line && (line.on_sale || isShared || line.top_up) &&
      offer(isShared ? _("Other supplier")
        : line.on_sale ? _("Other issue") : _("Other delivery"), "pick"),
    typed && offer(_("It was %s", typed), `*${typed}`),
    bare && button(replaces, replaces, () => replace(bare)),
    state.can_put_back && offer(_("Redo"), "redo"),
    state.can_unmark && offer(_("Back on the shelf list"), "undo"),
  ].filter(Boolean);
}

/** @param {Line} line */
function countOf(line) {
  if (!isOnNote(line) || !("delivered" in line)) return _("%s counted", line.copies);
  return isArrivals ? _("%s of %s", line.copies, line.delivered)
    : _("%s of %s delivered", line.copies + (line.returned_earlier || 0), line.delivered);
}

/** @param {Line[]} replies */
function describe(replies) {
  const told = replies.filter((reply) => reply.status);
  const apart = told.find((line) => line.change > 0 && isApart(line));
  const warning = replies.find((reply) => reply.warning);
  const refusal = replies.find((reply) => reply.refusal);
  const notices = replies.map((reply) => reply.notice && sentence(reply.notice));
  const line = told.find(({ change }) => change > 0) || told[0];

  if (refusal) return { tone: "bad", word: NOT_DONE, issue: sentence(refusal.refusal) };
  if (!line) return { tone: "plain", word: "", issue: joined(...notices) };
  // Allowing and picking move copies from one line to another.
  const alike = told.filter(({ change }) => change * line.change > 0);
  const moved = Math.abs(alike.reduce((sum, { change }) => sum + change, 0));
  const isShared = alike.some(({ delivery }) => delivery !== line.delivery);
  const shares = alike.map((each) => `${Math.abs(each.change)} × ${
    alike.every((other) => issueOf(other) === issueOf(line)) ? each.supplier : issueOf(each)}`);
  const accepted = !isArrivals ? _("Accepted")
    : line.short < 0 ? _("Came after the claim") : _("Booked in");
  return {
    tone: apart ? "bad" : warning ? "warn" : line.change > 0 ? "good" : "plain",
    word: apart && alike.length > 1 ? `✕ ${_("Set aside (%s): %s", apart.change, apart.reason)}`
      : apart ? `✕ ${_("Set aside: %s", apart.reason)}`
        : line.change > 0 ? `✓ ${accepted}${moved > 1 ? `: +${moved}` : ""}`
          : line.is_checked && !line.copies ? _("None came") : `↶ ${_("Undone: %s", moved)}`,
    title: nameOf(line),
    issue: isShared && alike.some((each) => issueOf(each) !== issueOf(line)) ? "" : issueOf(line),
    facts: warning ? sentence(warning.warning) : isShared ? shares.join("; ") : joined(
      countOf(line),
      line.returned_earlier && (isArrivals ? _("%s claimed", line.returned_earlier)
        : _("%s sent earlier", line.returned_earlier)),
      line.supplier, line.agreed && _("%s as agreed", line.agreed),
      line.doubt && _("Doubt: %s", line.doubt_text), ...notices),
  };
}

/**
 * @param {Record<string, any>} state
 * @param {{isEarlier: boolean, typed: string}} how `isEarlier`: from before the page was opened.
 * @param {Actions} actions
 */
export function showReplies(state, { isEarlier, typed }, actions) {
  const isCount = Boolean(lastScanned(state)) && /^[1-9]\d{0,3}$/.test(typed);
  const { tone, ...texts } = describe([...state.replies,
    { notice: typed && !isCount && _("%s was typed, and not used", typed) }]);
  const offers = offersFor(state, isCount ? typed : "", actions);

  if (isEarlier) {
    showLast("plain", { ...texts, word: _("Earlier: %s", texts.word.replace(/^. /u, "")) },
      offers);
    return;
  }
  showLast(/** @type {"good" | "bad" | "warn" | "plain"} */ (tone), texts, offers);
  sound(tone !== "bad" && tone !== "warn");
}
