/* SPDX-License-Identifier: MIT */
/* Finding a tally's open copies. A row is one of the table `copies`, by its id. */
#ifndef DESK_STORE_COPIES_H
#define DESK_STORE_COPIES_H

#include "tally.h"
#include "desk/rules/judge.h"

/* 1 if the scan with this `cursor` was dealt with, even if it was taken back later. */
int copies_has_scan(struct tally *tally, const char *cursor);

/* GTIN+ADDON, or what was scanned if it is no valid code. To be freed; NULL without memory. */
char *copies_barcode(const struct pubscan_event *scan);

/*
 * These give the last row that is open and was not taken back, or 0. A desk's last is its own, and
 * it has none if a later one was sent.
 */
int64_t copies_find_last(struct tally *tally);
int64_t copies_find_code(struct tally *tally, const struct pubscan_event *scan);

/*
 * Rows are alike if they differ only in the supplier, in being too many, or in which of the issues
 * that were due together they went to. Gives the last such row below the id @before, or 0.
 */
int64_t copies_find_like(struct tally *tally, int64_t id, int64_t before);

/* How many copies the rows hold that are like the row @id. */
int64_t copies_count_like(struct tally *tally, int64_t id);

/* Whether another issue with its barcode has gone on sale between the row's scan and @day. */
int copies_has_newer_issue(struct tally *tally, int64_t id, int day);

int64_t copies_quantity(struct tally *tally, int64_t id);

/* Writes the name of the row's family, or "". */
int copies_read_family(struct tally *tally, int64_t id, char name[FAMILY_SIZE]);

/* Writes the row's code as it could be typed, to be freed. Returns whether the row is open. */
int copies_read_code(struct tally *tally, int64_t id, char **code);

#endif
