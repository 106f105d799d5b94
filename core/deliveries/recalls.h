/* SPDX-License-Identifier: MIT */
/* Finding the delivery that a recall is about, where it has another barcode or supplier. */
#ifndef CORE_DELIVERIES_RECALLS_H
#define CORE_DELIVERIES_RECALLS_H

#include "store.h"

/*
 * Gives a recall by ISSN the barcodes that were delivered, and the other way round. The rows are
 * sorted. Returns whether they have to be sorted again, or -ENOMEM.
 */
int recalls_match_codes(struct pubscan_deliveries *deliveries);

/* Gives the recalls among one issue's rows their supplier, ROW_FOR_ALL, or a doubt. */
void recalls_match_suppliers(const struct pubscan_deliveries *deliveries, struct delivery *rows,
			     size_t count);

#endif
