/* SPDX-License-Identifier: MIT */
/* The columns of a table of sales that have no name of ours, and yet change what was sold. */
#ifndef CORE_HISTORY_SPARE_COLUMNS_H
#define CORE_HISTORY_SPARE_COLUMNS_H

#include "core/table/table.h"
#include "statuses.h"

#define STATUS_SIZE 64
#define STATUSES_MAX 32

/**
 * struct status - one value of a column of statuses
 * @at: which cell that is, from 1
 * @is_flag: as for status_by_words()
 * @adding: how many of the wanted rows with it have a positive count
 * @reversing: how many have a negative one, and are not called refunds
 */
struct status {
	char value[STATUS_SIZE];
	size_t at;
	bool is_flag;
	enum status_meaning meaning;
	size_t rows, adding, reversing;
};

/**
 * struct spare_columns - what they were found to hold
 * @count_at: in a table with no count, a cell that may have it; or 0
 * @amount_at: the cell of an amount that is negative for a refund, or 0
 */
struct spare_columns {
	struct status statuses[STATUSES_MAX];
	size_t n_statuses, count_at, amount_at;
};

/* Only the rows that are @wanted have a say on what has to be asked. */
int spare_columns_survey(struct spare_columns *spare, struct table *table,
			 bool (*wanted)(void *data, struct table *table), void *data);

/* Of the @table's row. One that is not known is a sale. */
enum status_meaning spare_columns_judge(const struct spare_columns *spare,
					const struct table *table);

/* The first whose meaning is not known, or NULL. */
const struct status *spare_columns_unknown(const struct spare_columns *spare);

#endif
