/* SPDX-License-Identifier: MIT */
/* Telling which rows with one barcode are of one issue. */
#ifndef CORE_DELIVERIES_ISSUES_H
#define CORE_DELIVERIES_ISSUES_H

#include "store.h"

/* No issue's rows are further apart, and no add-on comes round sooner. */
#define COME_ROUND_DAYS 180
/* For how long an issue with no deadline is expected back. */
#define RECALLED_DAYS 31

/* By barcode and day, and then by all else that the rows say. For qsort_r(), with their store. */
int issues_compare_rows(const void *a, const void *b, void *deliveries);

/*
 * Gives the @count rows of one barcode, in that order, their issue's @since. It goes by their
 * issues' ids if all have one, and else by their days.
 */
void issues_tell_apart(const struct pubscan_deliveries *deliveries, struct delivery *rows,
		       size_t count);

#endif
