/* SPDX-License-Identifier: MIT */
/* How often a periodical comes out. */
#ifndef CORE_ISSUE_PERIODICITY_H
#define CORE_ISSUE_PERIODICITY_H

#include <stdbool.h>

enum periodicity {
	PERIODICITY_UNKNOWN,
	DAILY,
	WEEKLY,
	FORTNIGHTLY,
	MONTHLY,
	BIMONTHLY,
	QUARTERLY,
	SEASONAL,
	HALF_YEARLY,
	ANNUAL,
	NUMBERED,
	PERIODICITIES,
	/* Only until the profile is known, which says how it is barcoded: profile_periodicity(). */
	TWICE_MONTHLY,
	/* The same in the words of TCVN 6756:2009, which it then follows under any profile. */
	TCVN_HALF_MONTHLY,
};

/* A length of time: one of the two is 0. */
struct span {
	int days;
	int months;
};

extern const char periodicity_expected[];

/* NULL if it is unknown. */
const char *periodicity_name(enum periodicity periodicity);

/* How long an issue lasts; both are 0 if that is not known. */
struct span periodicity_span(enum periodicity periodicity);

#endif
