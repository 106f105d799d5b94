/* SPDX-License-Identifier: MIT */
/* A till's table of sales, row by row. */
#ifndef CORE_HISTORY_TILL_ROLL_H
#define CORE_HISTORY_TILL_ROLL_H

#include "spare_columns.h"

/**
 * struct sale - one row
 * @code: NULL unless it is wanted, can be read, and was not cancelled
 * @day: 0 if it has none
 * @count: negative for a refund
 */
struct sale {
	const struct code *code;
	const char *title;
	int day, count;
};

/**
 * struct till_roll - starts zeroed, but for the first three
 * @take: returns 0, or a negative errno to stop
 * @wants: only these codes' faults are reported
 * @rows: how many there were, and how many of those had no @code for each reason
 */
struct till_roll {
	int (*take)(void *data, const struct sale *sale);
	bool (*wants)(void *data, const struct code *code);
	void *data;
	struct spare_columns spare;
	struct roll_rows {
		size_t all, other_goods, cancelled, unreadable;
	} rows;
};

extern const struct table_kind till_roll_kind;

/* As table_open(). */
int till_roll_open(struct table *table, const struct table_source *source, int fd);

/* Writes the first and the last day of any row, or 0. */
int till_roll_find_days(struct table *table, int *first, int *last);

/* Every error is reported. */
int till_roll_read(struct till_roll *roll, struct table *table);

#define ROLL_DOUBT_SIZE 512

/* Writes what had to be assumed in reading it, and the flag that would settle that; or "". */
void till_roll_doubt(const struct till_roll *roll, const struct table *table,
		     char text[ROLL_DOUBT_SIZE]);

#endif
