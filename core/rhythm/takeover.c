// SPDX-License-Identifier: MIT
#include "takeover.h"

#include <stdlib.h>

/* A monthly comes on, say, the last Thursday, so the next may be this much later than is usual. */
#define MONTHLY_SLACK_DAYS 4
#define ISSUES_MAX (RHYTHM_MEMORY_DAYS / 7 + 2)

static int by_value(const void *one, const void *other)
{
	return *(const int *)one - *(const int *)other;
}

/* The middle one of the days on which each issue was first sold, counted from its start. */
static int usual_first_sale(const struct verdict *verdict, const struct sales *sales)
{
	int ages[ISSUES_MAX], count = 0, newest = NO_START;

	for (const struct sale *sale = sales->all + verdict->used; sale-- > sales->all;) {
		/* A sale long before its issue is due is a misread. */
		if (sale->start <= newest || count == ISSUES_MAX ||
		    sale->seen.day - sale->start + verdict->lead < -verdict->period / 4)
			continue;
		/* What was on sale when the history began had come before that. */
		if (sale->start - verdict->lead > sales->all[verdict->used - 1].seen.day)
			ages[count++] = sale->seen.day - sale->start;
		newest = sale->start;
	}
	if (!count)
		return -verdict->lead;
	qsort(ages, count, sizeof(*ages), by_value);
	return ages[count / 2];
}

int takeover_days(const struct verdict *verdict, const struct sales *sales)
{
	if (verdict->rhythm.periodicity == DAILY || verdict->rhythm.periodicity == NUMBERED)
		return 0;
	return usual_first_sale(verdict, sales) + (verdict->period < 28 ? 0 : MONTHLY_SLACK_DAYS);
}
