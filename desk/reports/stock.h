/* SPDX-License-Identifier: MIT */
/* The till's sales set against what was delivered and what went back. */
#ifndef DESK_REPORTS_STOCK_H
#define DESK_REPORTS_STOCK_H

#include "desk/store/tally.h"
#include "sheet.h"
#include "takings.h"

extern const struct sheet_column stock_columns[];

/*
 * Adds the sales' account and the list `lines` to @event: each title's issues, the oldest first,
 * and then the title itself. The title that sells worst is first. The @tally has to be open for
 * reading, and is judged by the @takings' options as of @today. @supplier may be NULL for all.
 */
int stock_add_lines(struct tally *tally, const struct takings *takings, int today,
		    const char *supplier, struct pubscan_event *event);

bool stock_is_title(const struct pubscan_value *line);

#endif
