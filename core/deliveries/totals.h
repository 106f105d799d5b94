/* SPDX-License-Identifier: MIT */
/* The rows of a delivery note that have no code: totals, which check the others, and captions. */
#ifndef CORE_DELIVERIES_TOTALS_H
#define CORE_DELIVERIES_TOTALS_H

#include "layout.h"
#include "prices.h"

/**
 * struct note_sums - starts zeroed
 * @all: of all rows so far, and @part of those since the last totals
 * @has_costs: the totals may count something besides, such as the shipping
 * @last_line: that of the last row that was added, and @totals_line that of the last totals
 * @have_ended: what follows the rows has begun, such as the shipping
 * @are_checked: a row of totals has been compared, and @are_wrong if it differed
 * @unread: how many copies the totals have beyond those of the rows that have a count
 */
struct note_sums {
	struct row_sum {
		int64_t rows, copies;
		double money, slack;
		bool lacks_copies, lacks_money, has_costs;
	} all, part;
	unsigned long last_line, totals_line;
	int64_t unread;
	bool have_ended, are_checked, are_wrong;
};

/* @copies may be negative, and is NULL if the row has none. */
void totals_add_row(struct note_sums *sums, const struct table *table, const int *copies,
		    const struct amount *total);

/* For a row with no usable code. Returns whether it is no delivery's, and has been dealt with. */
bool totals_pass_over(struct note_sums *sums, struct table *table,
		      const struct note_layout *layout);

#endif
