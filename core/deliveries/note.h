/* SPDX-License-Identifier: MIT */
/* One supplier's note, from its cells to deliveries. */
#ifndef CORE_DELIVERIES_NOTE_H
#define CORE_DELIVERIES_NOTE_H

#include "core/table/table.h"
#include "store.h"

/**
 * struct delivery_note - one file, as it was read
 * @result: 0, or why it cannot be used
 * @rows: a delivery for each row, unjoined, with texts of their own. Its layout is the file's
 * @file: its path, among those texts
 * @supplier: for the rows that name none
 * @digest: of all that its rows say, in any order. Two copies of a file have the same
 */
struct delivery_note {
	int result;
	struct pubscan_deliveries *rows;
	uint32_t file;
	uint32_t supplier;
	uint64_t digest;
	size_t bad_rows, bad_cells;
};

/* Reports every fault. Free @note's rows afterwards, even on failure. */
void delivery_note_read(struct delivery_note *note, const struct table_source *source);

/* Appends its rows to those of other notes, and returns where its path now is; 0 without memory. */
uint32_t delivery_note_append(const struct delivery_note *note, struct pubscan_deliveries *to);

#endif
