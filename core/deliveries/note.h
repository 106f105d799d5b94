/* SPDX-License-Identifier: MIT */
/* One supplier's note, from its cells to deliveries. */
#ifndef CORE_DELIVERIES_NOTE_H
#define CORE_DELIVERIES_NOTE_H

#include "core/table/table.h"
#include "store.h"

/**
 * struct note - a file that is being read
 * @file: its path, among the texts of @deliveries
 * @supplier: for the rows that name none
 * @digest: of all that its rows say, in any order. Two copies of a file have the same
 */
struct note {
	struct pubscan_deliveries *deliveries;
	uint32_t file;
	uint32_t supplier;
	uint64_t digest;
};

/* Appends a delivery for each row. Close @table afterwards, even on failure. */
int note_read(struct note *note, struct table *table, const struct table_source *source);

#endif
