// SPDX-License-Identifier: MIT
// The large panel: what the last scan or touch has brought, and what can be done about it.

import { isEarlyOrLate } from "./lists.js";
import { isApart, isArrivals, isOnNote } from "./side.js";
import { sound } from "./sound.js";
import { button, issueOf, joined, nameOf, showLast } from "./view.js";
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
 * @param {Record<string, any>} state
 * @param {string} typed A number that was on the keypad when the scan came.
 * @returns {string[][]} A button's text and its command, for each.
 */
function offersFor(state, typed) {
  const line = lastScanned(state);
  const isEarly = state.replies.some((/** @type {Line} */ each) =>
    each.change > 0 && each.id === state.last_scan && isEarlyOrLate(each));
  return [
    isEarly && [_("Allow"), "allow"],
    line && (line.on_sale || line.is_guessed) &&
      [line.is_guessed ? _("Other supplier") : _("Other issue"), "pick"],
    line && /^[1-9]\d{0,3}$/.test(typed) && [_("It was %s", typed), `*${typed}`],
    state.can_put_back && [_("Put it back"), "redo"],
    state.can_unmark && [_("Back on the shelf list"), "undo"],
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
  const lines = replies.filter((reply) => reply.status);
  const apart = lines.find((line) => line.change > 0 && isApart(line));
  const warning = replies.find((reply) => reply.warning);
  const refusal = replies.find((reply) => reply.refusal);
  const notices = replies.map((reply) => reply.notice && sentence(reply.notice));
  const line = lines.find(({ change }) => change > 0) || lines[0];

  if (refusal) return { tone: "bad", word: NOT_DONE, issue: sentence(refusal.refusal) };
  if (!line) return { tone: "plain", word: "", issue: joined(...notices) };
  // Allowing and picking move copies from one line to another.
  const alike = lines.filter(({ change }) => change * line.change > 0);
  const moved = Math.abs(alike.reduce((sum, { change }) => sum + change, 0));
  const accepted = !isArrivals ? _("Accepted")
    : line.short < 0 ? _("Came after the claim") : _("Booked in");
  return {
    tone: apart ? "bad" : warning ? "warn" : line.change > 0 ? "good" : "plain",
    word: apart && alike.length > 1 ? `✕ ${_("Apart: %s are %s", apart.change, apart.reason)}`
      : apart ? `✕ ${_("Apart: %s", apart.reason)}`
        : line.change > 0 ? `✓ ${accepted}${moved > 1 ? `: +${moved}` : ""}`
          : line.is_checked && !line.copies ? _("None came") : `↶ ${_("Taken back: %s", moved)}`,
    title: nameOf(line),
    issue: issueOf(line),
    facts: warning ? sentence(warning.warning) : joined(countOf(line),
      line.returned_earlier && (isArrivals ? _("%s claimed", line.returned_earlier)
        : _("%s in earlier notes", line.returned_earlier)),
      line.supplier, line.agreed && _("%s as agreed", line.agreed),
      line.doubt && _("Doubt: %s", line.doubt_text), ...notices),
  };
}

/**
 * @param {Record<string, any>} state
 * @param {{isEarlier: boolean, typed: string}} how `isEarlier`: from before the page was opened.
 * @param {(text: string) => void} command
 */
export function showReplies(state, { isEarlier, typed }, command) {
  const { tone, ...texts } = describe(state.replies);
  const offers = offersFor(state, typed)
    .map(([text, line]) => button(text, text, () => command(line)));

  if (isEarlier) {
    showLast("plain", { ...texts, word: _("Earlier: %s", texts.word.replace(/^. /u, "")) },
      offers);
    return;
  }
  showLast(/** @type {"good" | "bad" | "warn" | "plain"} */ (tone), texts, offers);
  sound(tone !== "bad" && tone !== "warn");
}
