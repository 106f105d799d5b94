// SPDX-License-Identifier: MIT
// Which way the desk faces on this page: /returns and /arrivals are one page otherwise.

import { addressOf } from "./pubscan.js";

export const side = location.pathname.slice(1);
export const isArrivals = side === "arrivals";

/**
 * @param {string} path Below the page's own.
 * @param {Record<string, string>} [query]
 */
export const deskAddress = (path, query) => addressOf(`/${side}${path}`, query);

/** @param {Record<string, any>} line Whether it counts for a note, though it may have too many. */
export const isOnNote = (line) => ["due", "arrived"].includes(line.status);

/** @param {Record<string, any>} line */
export const isApart = (line) => !isOnNote(line) || (isArrivals && line.copies > line.delivered);

/** @param {Record<string, any>} line Whether its copies may only lack the name of their issue. */
export const isBare = (line) =>
  !line.addon && Boolean(line.gtin) && ["no-addon", "unlisted", "no-note"].includes(line.status);

/** @param {string} gtin A periodical's variants are one title. */
export const titleCode = (gtin) => gtin.startsWith("977") ? gtin.slice(0, 10) : gtin;

export const goToOtherSide = () =>
  location.replace(addressOf(isArrivals ? "/returns" : "/arrivals"));
