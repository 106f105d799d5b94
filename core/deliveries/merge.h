/* SPDX-License-Identifier: MIT */
/* Joining the rows of all notes into one delivery for each issue and supplier. */
#ifndef CORE_DELIVERIES_MERGE_H
#define CORE_DELIVERIES_MERGE_H

#include "faults.h"
#include "store.h"

/*
 * No figure depends on the rows' order, or on their files. Adds to the open list of the layout the
 * sums that may be a slip. Returns how many rows were in conflict, or -ENOMEM.
 */
int64_t deliveries_merge(struct pubscan_deliveries *deliveries, struct faults *faults);

#endif
