/* SPDX-License-Identifier: MIT */
/*
 * The ways in which a title might be barcoded, and how likely each is before any sale is seen.
 * A theory says when the issue with a given add-on starts. It leaves open how many days earlier
 * that issue goes on sale, its lead.
 */
#ifndef CORE_RHYTHM_THEORY_H
#define CORE_RHYTHM_THEORY_H

#include "rhythm.h"

#define THEORIES_MAX 72

/**
 * struct theory - one such way
 * @scheme: its pattern has N for a running number
 * @is_profiles: @scheme is what the profile has anyway
 * @period: days from one issue to the next
 * @stride: of the days, weeks or months that the pattern can name, only each so many is an issue
 * @restarts: the stride starts afresh with each year, so week 53 is followed by week 1
 * @last_number: after which a running number starts again at 1; 0 if it never does
 * @prior: its share of all titles
 * @lead_min: the least lead, in days
 * @lead_usual: few titles have more than this, and none more than @lead_max
 */
struct theory {
	enum periodicity periodicity;
	struct scheme scheme;
	bool is_profiles;
	double period;
	int stride;
	bool restarts;
	int last_number;
	double prior;
	int lead_min;
	int lead_usual;
	int lead_max;
};

/* Fills @theories for add-ons of @len digits, those of one pattern together. Returns how many. */
size_t theories_make(const struct profile *profile, size_t len,
		     struct theory theories[THEORIES_MAX]);

#endif
