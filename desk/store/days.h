/* SPDX-License-Identifier: MIT */
/* Which days a tally's lists are about. The date alone deletes nothing. */
#ifndef DESK_STORE_DAYS_H
#define DESK_STORE_DAYS_H

#include "tally.h"

/* For so long a copy that came in is listed. */
#define ARRIVALS_LISTED_DAYS 31

/**
 * struct list_days - of one list
 * @from: what came in is listed from this day on; or 0
 * @with_uncounted: the issues are listed too that should have copies, and have none
 * @after: such an issue was recalled after this day, and is still wanted @on that one. One that is
 * to come in was waited for @on that day or since
 */
struct list_days {
	int from, after, on;
	bool with_uncounted;
};

/* Their @from. */
int days_listed_from(struct tally *tally, int today);

/* Fills in @after and @on, for a note of that @date. */
int days_find_uncounted(struct tally *tally, int date, struct list_days *days);

/* That of this side's last open scan, or 0. */
int days_last_scan(struct tally *tally);

/* Deliveries that were over before this one have nothing to do with what is open. */
int days_oldest_open(struct tally *tally, int today);

/* These add the names of the families that a list of returns or of arrivals can have. */
int days_name_returns(struct tally *tally, int date, const struct list_days *days,
		      GPtrArray *names);
int days_name_arrivals(struct tally *tally, int date, const struct list_days *days,
		       GPtrArray *names);

#endif
