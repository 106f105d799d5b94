/* SPDX-License-Identifier: MIT */
/* Choosing the one theory that the sales leave no doubt of, if there is one. */
#ifndef CORE_RHYTHM_VERDICT_H
#define CORE_RHYTHM_VERDICT_H

#include "fit.h"

/**
 * struct verdict - a rhythm, and what it rests on
 * @period: of the theory, in days; 0 for a running number at no steady pace
 * @lead: how many days before its start an issue goes on sale
 * @used: how many of the newest sales it rests on. Older ones may be of another rhythm
 */
struct verdict {
	struct rhythm rhythm;
	double period;
	int lead;
	size_t used;
};

/* False if unsure. Otherwise each sale's @start is left as the verdict has it. */
bool verdict_reach(struct sales *sales, const struct profile *profile, struct verdict *verdict);

/* Whether @sale is of the issue that was on sale, or of one next to it. */
bool verdict_explains(const struct verdict *verdict, const struct sale *sale);

/* How many issues it rests on: of one @edition, or of any if that is -1. */
int verdict_issues(const struct verdict *verdict, const struct sales *sales, int edition);

#endif
