/* SPDX-License-Identifier: MIT */
/*
 * Counting copies, and correcting the count. Each function makes its change in one step. Once that
 * is on the disk, @moved has the lines of that barcode, each with its change.
 */
#ifndef DESK_COUNTING_H
#define DESK_COUNTING_H

#include "desk/rules/judge.h"
#include "change.h"

/**
 * struct addition - copies to count
 * @scan: has their `raw`, and their `cursor` if they came from the daemon
 * @replaced: a row that is taken back for them, or 0; with @replaces_alike, all like it are
 * @like: a row whose pick they share, or 0
 * @line: else the delivery line that they are of, or 0
 */
struct addition {
	struct copy copy;
	const struct pubscan_event *scan;
	int64_t quantity, replaced, like, line;
	bool replaces_alike;
};

/* Returns the new row's id. */
int64_t counting_add(struct tally *tally, struct tally_lines *moved,
		     const struct pubscan_options *options, const struct addition *addition);

/* The same within a @change that knows its lines, and that the caller looks after. */
int64_t counting_add_within(struct change *change, const struct pubscan_options *options,
			    const struct addition *addition);

/* A @quantity of 0 takes the row back. */
int counting_set_quantity(struct tally *tally, struct tally_lines *moved, int64_t id,
			  int64_t quantity);

/* Takes back the newest @count copies like the row @id. @cursor is the scan that asks, or "". */
int counting_take_back(struct tally *tally, struct tally_lines *moved, int64_t id, int64_t count,
		       const char *cursor);

/*
 * What was taken back here can be put back, the latest first, until the tally changes in another
 * way. These return whether there is such a step.
 */
int counting_can_put_back(struct tally *tally);
int counting_put_back(struct tally *tally, struct tally_lines *moved);

/* Returns whether the row, or with @alike one like it, was early or late. */
int counting_allow(struct tally *tally, struct tally_lines *moved, int64_t id, bool alike);

/* Whether the copies on a @line of that @date are. */
bool counting_can_allow(const struct tally_line *line, int date);

/* Gives the row to the issue on sale on @day, or with 0 to the next. Returns whether one is. */
int counting_pick(struct tally *tally, struct tally_lines *moved, int64_t id, int day);

#endif
