/* SPDX-License-Identifier: MIT */
/* The days in a note's heading and file name, and finding the same one in next week's. */
#ifndef DESK_INTAKE_DAYS_H
#define DESK_INTAKE_DAYS_H

#include <stdint.h>

#include "core/table/columns.h"

#define DAYS_MAX 8
#define DAY_MEMO_SIZE (4 + 9 * DAYS_MAX)

/**
 * struct days - those of the heading come first
 * @day: 0 for a deadline, and for one that @needs_order
 * @label: a hash of the words before it, which no other has
 * @is_named: those words are a name of the column that was looked for
 */
struct days {
	struct found_day {
		int day;
		uint32_t label;
		bool is_named;
	} all[DAYS_MAX];
	size_t count, in_heading;
	bool needs_order;
};

struct days days_find(const char *heading, const char *name, unsigned int order,
		      enum column column);

/* The one that is named, or else the first; or 0. */
int days_likeliest(const struct days *days);

/* Writes its place from 1, and then each label that @day has; or "" if it is not among them. */
void days_memorise(const struct days *days, int day, char memo[DAY_MEMO_SIZE]);

/* The day with the labels of a @memo, or at its place if it has none. 0 unless there is one. */
int days_recognise(const struct days *days, const char *memo);

#endif
