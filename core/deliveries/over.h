/* SPDX-License-Identifier: MIT */
/*
 * Leaving out the issues that are long over, so that a day's work does not grow with the years.
 * Their rows are read again for whoever asks about an earlier day.
 */
#ifndef CORE_DELIVERIES_OVER_H
#define CORE_DELIVERIES_OVER_H

#include "cache.h"

/* A folder with no more notes than this is always loaded whole. */
#define NOTES_KEPT_WHOLE 200
/* In a larger one, an issue is kept for so long after its last day. */
#define KEPT_DAYS 35

/* Before the notes are joined: sets the @joined ones' days, and restores what those need. */
void over_restore(struct note_cache *cache, const struct table_source *source,
		  struct pubscan_deliveries *joined);

/* Afterwards: takes what is over out of both. Returns how many rows went, or -ENOMEM. */
int64_t over_leave_out(struct note_cache *cache, struct pubscan_deliveries *joined);

/* The day after which no copy of it is expected back; INT32_MAX if there is none. */
int delivery_last_day(const struct delivery *delivery);

#endif
