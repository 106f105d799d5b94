/* SPDX-License-Identifier: MIT */
/* Digits to an issue and back, by a pattern that says what each digit is. */
#ifndef CORE_ISSUE_SCHEME_H
#define CORE_ISSUE_SCHEME_H

#include <stddef.h>

#include "periodicity.h"

#define SCHEME_PARTS 4
#define ISSUE_NAME_SIZE 16
#define LEAD_DEFAULT (-1)

/* A part of the year, such as a season. */
struct part {
	int first_month;
	const char *name;
};

extern const struct part scheme_quarters[SCHEME_PARTS];

/**
 * struct scheme - how digits name an issue
 * @pattern: a letter a digit: Y year, M month, D day of the month, DDD day of the year, W week,
 *	E weekday, N running number, Q part of the year, x anything; a digit stands for itself
 * @parts: SCHEME_PARTS of them, for Q from 1; the unused ones are zeroed
 */
struct scheme {
	const char *pattern;
	const struct part *parts;
};

/**
 * struct schedule - what is known of a periodical besides its digits
 * @weekday: of a daily, or 0
 * @lead: how many days ahead of the scan date an issue may start, or LEAD_DEFAULT
 * @on: the scan date
 */
struct schedule {
	enum periodicity periodicity;
	int weekday;
	int lead;
	int on;
};

/**
 * struct issue - what the digits say
 * @start: the first day, or 0 if they hold no date
 * @number: the running number, or 0
 * @year: of a numbered issue, or 0
 * @weekday_unknown: it is a daily, and the period is its whole week
 * @old: it is further back than a copy in circulation would be
 * @future: it is further ahead than a cover would be dated
 */
struct issue {
	char name[ISSUE_NAME_SIZE];
	int start;
	int end;
	int number;
	int year;
	bool weekday_unknown;
	bool old;
	bool future;
};

/* Folds a title's pattern for @len digits into @pattern. Returns NULL, or what is wrong with it. */
const char *scheme_parse(const char *text, size_t len, char *pattern);

bool scheme_has_date(const struct scheme *scheme);
/* False for a running number, even one that has its year beside it. */
bool scheme_names_a_period(const struct scheme *scheme);
/* The largest running number that fits; 0 if the scheme has none. */
int scheme_number_max(const struct scheme *scheme);

/* Reads as many of @digits as the pattern has letters. False if they name no issue. */
bool scheme_decode(const struct scheme *scheme, const struct schedule *schedule, const char *digits,
		   struct issue *issue);

/* Writes the digits of the latest issue that starts on or before @day. Digits under x stay. */
void scheme_encode(const struct scheme *scheme, int day, int number, char *digits);

#endif
