/* SPDX-License-Identifier: MIT */
/* Whether a copy is due for credit or has arrived, or why it is counted apart. */
#ifndef DESK_RULES_STATUS_H
#define DESK_RULES_STATUS_H

#include <stdbool.h>
#include <string.h>

/* The words are stored in tallies, and never change. */
#define STATUS_DUE "due"
#define STATUS_ON_SALE "on-sale"
#define STATUS_LATE "late"
#define STATUS_EXCESS "excess"
#define STATUS_NO_ADDON "no-addon"
#define STATUS_UNLISTED "unlisted"
#define STATUS_UNDATED "undated"
#define STATUS_OLD "old"
#define STATUS_CLOCK_UNSET "clock-unset"
#define STATUS_UNREADABLE "unreadable"
/* Of a line with no copies: an issue that was recalled. */
#define STATUS_NOT_SCANNED "not-scanned"
/* Of copies that come in. Some of those above are theirs too. */
#define STATUS_ARRIVED "arrived"
#define STATUS_NO_NOTE "no-note"
/* Of a line with no copies: an issue that should have come. */
#define STATUS_UNCHECKED "unchecked"
/* Only in a report, for a line that has arrived. */
#define STATUS_SHORT "short"
#define STATUS_CAME_LATER "came-later"
#define STATUS_EXTRA "extra"
#define STATUS_CLAIMED "claimed"
#define STATUS_COMPLETE "complete"

static inline bool status_is(const char *status, const char *other)
{
	return strcmp(status, other) == 0;
}

/* Early or late. */
static inline bool status_can_be_allowed(const char *status)
{
	return status_is(status, STATUS_ON_SALE) || status_is(status, STATUS_LATE) ||
	       status_is(status, STATUS_OLD);
}

/* NULL for those that follow from a delivery's dates; else the same word, for good. */
const char *status_unless_by_date(const char *status);

/* For people, in the current language. */
const char *status_describe(const char *status);

#endif
