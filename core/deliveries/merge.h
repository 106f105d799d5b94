/* SPDX-License-Identifier: MIT */
/* From rows of many notes to one delivery for each issue and supplier. */
#ifndef CORE_DELIVERIES_MERGE_H
#define CORE_DELIVERIES_MERGE_H

#include "store.h"

/*
 * Sorts and joins the rows. Reports those that disagree, and returns how many did. Doubtful sums go
 * into the list that is open in the layout.
 */
size_t deliveries_merge(struct pubscan_deliveries *deliveries, pubscan_problem_fn report,
			void *data);

#endif
