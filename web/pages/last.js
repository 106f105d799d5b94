// SPDX-License-Identifier: MIT
// The large panel: what the last scan or touch has brought, and what can be done about it.

import { isEarlyOrLate } from "./lists.js";
import { sound } from "./sound.js";
import { button, issueOf, joined, nameOf, showLast } from "./view.js";

/** @typedef {import("./counts.js").Line} Line */

/** @param {string} text */
const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} text */
export function refuse(text) {
  showLast("bad", { word: "✕ Not done", issue: sentence(text) });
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
    isEarly && ["Allow", "allow"],
    line && line.on_sale && ["Other issue", "pick"],
    line && /^[1-9]\d{0,3}$/.test(typed) && [`It was ${typed}`, `*${typed}`],
    state.can_put_back && ["Put it back", "redo"],
    state.can_unmark && ["Back on the shelf list", "undo"],
  ].filter(Boolean);
}

/** @param {Line[]} replies */
function describe(replies) {
  const lines = replies.filter((reply) => reply.status);
  const apart = lines.find((line) => line.change > 0 && line.status !== "due");
  const refusal = replies.find((reply) => reply.refusal);
  const notices = replies.map((reply) => reply.notice && sentence(reply.notice));
  const line = lines.find(({ change }) => change > 0) || lines[0];

  if (refusal) return { tone: "bad", word: "✕ Not done", issue: sentence(refusal.refusal) };
  if (!line) return { tone: "plain", word: "", issue: joined(...notices) };
  // Allowing and picking move copies from one line to another.
  const alike = lines.filter(({ change }) => change * line.change > 0);
  const moved = Math.abs(alike.reduce((sum, { change }) => sum + change, 0));
  const count = line.status === "due" && "delivered" in line
    ? `${line.copies + (line.returned_earlier || 0)} of ${line.delivered} delivered`
    : `${line.copies} counted`;
  return {
    tone: apart ? "bad" : line.change < 0 ? "plain" : "good",
    word: apart ? `✕ Apart: ${alike.length > 1 ? `${apart.change} are ` : ""}${apart.reason}`
      : line.change < 0 ? `↶ Taken back: ${moved}` : `✓ Accepted${moved > 1 ? `: +${moved}` : ""}`,
    title: nameOf(line),
    issue: issueOf(line),
    facts: joined(count, line.returned_earlier && `${line.returned_earlier} in earlier notes`,
      line.supplier, line.agreed && `${line.agreed} as agreed`,
      line.doubt && `Doubt: ${line.doubt}`, ...notices),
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
    showLast("plain", { ...texts, word: `Earlier: ${texts.word.replace(/^. /u, "")}` }, offers);
    return;
  }
  showLast(/** @type {"good" | "bad" | "plain"} */ (tone), texts, offers);
  sound(tone !== "bad");
}
