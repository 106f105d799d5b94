/* SPDX-License-Identifier: MIT */
/* Changing the count of one line, so that no other line changes with it. See counting.h. */
#ifndef DESK_LINE_COUNT_H
#define DESK_LINE_COUNT_H

#include "counting.h"

/* A line as a list has shown it: by its @delivery, or if it has none by a @row, and its @status. */
struct line_key {
	int64_t delivery, row;
	const char *status;
};

/*
 * Gives it so many copies. @more is what would be counted for it now, but for the quantity. Returns
 * a row that it has added, or 0; or -EPERM, having changed nothing, if they cannot be taken back.
 */
int64_t line_count_set(struct tally *tally, struct tally_lines *moved,
		       const struct pubscan_options *options, struct line_key name, int64_t count,
		       const struct addition *more);

/* These return whether there was anything to do. */
int line_count_allow(struct tally *tally, struct tally_lines *moved, struct line_key name);

/* Takes back that none came. */
int line_count_uncheck(struct tally *tally, struct tally_lines *moved, struct line_key name);

#endif
