/* SPDX-License-Identifier: MIT */
/*
 * How well one theory explains the sales. For each lead that it allows, a sale is of the current
 * issue, a stale or an early copy, or a misread, and each of those has its probability.
 */
#ifndef CORE_RHYTHM_FIT_H
#define CORE_RHYTHM_FIT_H

#include "sales.h"

/**
 * struct fit - of one theory in one window
 * @score: the natural logarithm of the likelihood at the best lead
 * @mass: the evidence for the theory is this times e to the @score
 * @lead: the best, in days
 * @current: at that lead, the share of sales that are of the current issue
 * @explained: the share that are no misreads
 */
struct fit {
	double score;
	double mass;
	int lead;
	double current;
	double explained;
};

/* Voids the starts that are not among the theory's issues, given that @model's is. */
void fit_drop_off_beat(struct sales *sales, const struct theory *theory, const struct sale *model);

/* Fills a fit for each window, from the starts that the sales have. */
void fit_windows(const struct sales *sales, const struct theory *theory,
		 struct fit fits[WINDOWS_MAX]);

/* e to the @power, which is at most 0. It spares the daemon libm, and is within 4% down to -8. */
double fit_exp(double power);

#endif
