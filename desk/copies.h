/* SPDX-License-Identifier: MIT */
/*
 * Counting copies, and taking them back. Each function makes its change in one step, and once that
 * is on the disk, lines_visit_changed() has the lines that moved.
 */
#ifndef DESK_COPIES_H
#define DESK_COPIES_H

#include "desk/store/tally.h"
#include "judge.h"

/* 1 if the scan with this `cursor` was dealt with, even if it was taken back later. */
int copies_has_scan(struct tally *tally, const char *cursor);

/*
 * Counts @quantity copies. @scan has their `raw`, and their `cursor` if they came from the daemon.
 * The row @replaced, unless that is 0, is taken back. Returns the new row's id.
 */
int64_t copies_add(struct tally *tally, const struct pubscan_options *options,
		   const struct copy *copy, const struct pubscan_event *scan, int64_t quantity,
		   int64_t replaced);

/* These give the id of a row that was not taken back, or 0. A desk's last is its own. */
int64_t copies_find_last(struct tally *tally);
int64_t copies_find_code(struct tally *tally, const struct pubscan_event *scan);

int64_t copies_quantity(struct tally *tally, int64_t id);

/* How many copies the rows hold that are like the row @id: of its barcode, issue and status. */
int64_t copies_count_like(struct tally *tally, int64_t id);

/* Writes the row @id's code as it could be typed, to be freed. Returns whether there is such a row.
 */
int copies_read_code(struct tally *tally, int64_t id, char **code);

/* A @quantity of 0 takes the row back. */
int copies_set_quantity(struct tally *tally, int64_t id, int64_t quantity);

/* Takes back the newest @count copies that are like the row @id. @cursor is the scan that asks, or
 * "". */
int copies_take_back(struct tally *tally, int64_t id, int64_t count, const char *cursor);

#endif
