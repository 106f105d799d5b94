/* SPDX-License-Identifier: MIT */
/* How many copies one supplier's rows for one issue come to. */
#ifndef CORE_DELIVERIES_COUNTS_H
#define CORE_DELIVERIES_COUNTS_H

#include "store.h"

/* Two rows of which one may repeat or correct the other. */
bool counts_overlap(const struct delivery *one, const struct delivery *other);

/*
 * Sets @joined's copies, and adds to its doubts. Marks the supplements among the @count @rows and
 * those that count, and gives @on_sum each two rows from different files that it adds up for one
 * day.
 */
void counts_add_up(const struct pubscan_deliveries *deliveries, struct delivery *rows, size_t count,
		   struct delivery *joined,
		   void (*on_sum)(void *data, const struct delivery *first,
				  const struct delivery *row),
		   void *data);

bool counts_have_other_titles(const struct pubscan_deliveries *deliveries,
			      const struct delivery *one, const struct delivery *other);

/* Whether @row is a free supplement to what @main brought, and brings no copies itself. */
bool counts_is_supplement(const struct pubscan_deliveries *deliveries, const struct delivery *row,
			  const struct delivery *main);

#endif
