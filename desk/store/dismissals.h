/* SPDX-License-Identifier: MIT */
/* The table `dismissed`: the issues that a library does not wait for. */
#ifndef DESK_STORE_DISMISSALS_H
#define DESK_STORE_DISMISSALS_H

#include "tally.h"

/* A row of it. */
struct dismissal {
	int64_t title;
	const char *issue;
	int day;
};

/* These two return whether they have changed anything. */
int dismissals_add(struct tally *tally, const struct dismissal *dismissal);
int dismissals_remove(struct tally *tally, int64_t title, const char *issue);

/* Whether it was said from the day @since on, and before the day @before. Either may be 0. */
int dismissals_have(struct tally *tally, int64_t title, const char *issue, int since, int before);

/* The latest first. */
int dismissals_visit(struct tally *tally, void (*visit)(void *data, const struct dismissal *each),
		     void *data);

#endif
