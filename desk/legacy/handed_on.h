/* SPDX-License-Identifier: MIT */
/* What one tally hands on to another. It names no line there until that is first seen. */
#ifndef DESK_LEGACY_HANDED_ON_H
#define DESK_LEGACY_HANDED_ON_H

struct handed_on {
	const char *insert, *select;
};

#define ARRIVED_COLUMNS                                                                     \
	"gtin, addon, day, supplier, copies, short, extra, delivered, taken_off, counted, " \
	"price, net_price, currency, credit"

/* As rows of the table `arrived`. */
#define SUMS_OF_PILES                                                                             \
	"SELECT lines.gtin, lines.addon, coalesce(lines.day, piles.day) AS day, lines.supplier, " \
	"  sum(piles.copies) AS copies, 0 AS short, 0 AS extra "                                  \
	"FROM piles JOIN lines ON lines.id = line WHERE incoming AND piles.copies GROUP BY line"

#endif
