/* SPDX-License-Identifier: MIT */
/* How often a periodical comes out, and the ways that people and library systems write it. */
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

/* These give PERIODICITY_UNKNOWN for what they do not understand. */
enum periodicity periodicity_parse(const char *text);
enum periodicity periodicity_from_marc(const char *letter);
/* @issues come out in @units of "day", "week", "month", "quarter" or "year". */
enum periodicity periodicity_from_rate(int issues, int units, const char *unit);

#endif
