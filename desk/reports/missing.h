/* SPDX-License-Identifier: MIT */
/* The issues that a library is still waiting for, after their grace. */
#ifndef DESK_REPORTS_MISSING_H
#define DESK_REPORTS_MISSING_H

#include "desk/serials/holdings.h"
#include "sheet.h"

extern const struct sheet_column missing_columns[];

/* Adds them to @event as the list `lines`, and how many scans are `undated` if any are. Returns how
 * many titles have had an issue. */
int missing_add_lines(struct tally *tally, const struct pubscan_options *options,
		      struct pubscan_event *event);

/* Adds the list `dismissed`, the latest first. A title that has ended has no `issue`. */
int missing_add_dismissed(struct tally *tally, const struct pubscan_options *options,
			  struct pubscan_event *event);

#endif
