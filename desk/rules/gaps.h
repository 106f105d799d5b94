/* SPDX-License-Identifier: MIT */
/* Which issues a title's rhythm or running number has promised, and have not come. It is pure. */
#ifndef DESK_RULES_GAPS_H
#define DESK_RULES_GAPS_H

#include "core/identifier/possible_codes.h"
#include "core/issue/scheme.h"

/**
 * struct holding - copies of one issue that came on one @day
 * @title: with @periodicity and whether it has a date, tells titles apart
 * @number_max: the last running number that its add-on can hold
 * @round: gaps_find() counts how often the numbers have started again
 */
struct holding {
	uint64_t title;
	enum periodicity periodicity;
	struct code code;
	struct issue issue;
	int day, number_max, round;
	int64_t copies;
};

/**
 * struct gap - an issue that has not come
 * @before: the last that has, and @after the next, or NULL
 * @like: one whose barcode it would have, but for the issue's own digits
 * @start: with @end, its days; or else 0, and it has a @number
 * @overdue: the day on which its grace is over
 */
struct gap {
	const struct holding *before, *after, *like;
	int start, end, number, overdue;
};

bool holding_is_same_issue(const struct holding *one, const struct holding *other);

/*
 * Takes one title's @holdings by their day, and sorts them by their issue. Gives @visit each gap
 * that starts by the day @horizon, the oldest first. A negative result of that ends it.
 */
int gaps_find(struct holding *holdings, size_t count, int horizon,
	      int (*visit)(void *data, const struct gap *gap), void *data);

#endif
