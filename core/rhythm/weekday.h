/* SPDX-License-Identifier: MIT */
/* Telling one weekday of a daily from a weekly. Both have the week as their add-on. */
#ifndef CORE_RHYTHM_WEEKDAY_H
#define CORE_RHYTHM_WEEKDAY_H

#include "sales.h"

/**
 * struct weekday_hint - what the days of sale say
 * @weekday: on which a daily would come out
 * @odds: the natural logarithm of how much likelier they are for that daily than for a weekly
 */
struct weekday_hint {
	int weekday;
	double odds;
};

/* From the first @count sales, if they are of this @edition. Their starts are Mondays. */
struct weekday_hint weekday_weigh(const struct sale *sales, size_t count, unsigned int edition);

#endif
