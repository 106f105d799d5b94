/* SPDX-License-Identifier: MIT */
/* Finding the rows of a new delivery note that may say again what another row has said. */
#ifndef DESK_INTAKE_REPEATS_H
#define DESK_INTAKE_REPEATS_H

#include <limits.h>

#include "core/deliveries/suppliers.h"

/**
 * struct repeats - starts zeroed, but for the first two
 * @rows: the new note's
 * @suppliers: the rules for their names
 * @count: how many rows may be repeats
 * @line: of the first, which may repeat @other_line of the @other_note, or of its own if that is ""
 * @delivered: how many rows are of issues that its supplier has delivered before
 * @looks_like_recall: a row has the count of an earlier delivery of its issue
 * @is_suppliers_own: its supplier has had one of its barcodes before
 * @other_supplier: another that has, or ""
 */
struct repeats {
	struct pubscan_deliveries *rows;
	const char *suppliers;
	size_t count, delivered;
	unsigned int line, other_line;
	char other_note[NAME_MAX + 1];
	bool looks_like_recall, is_suppliers_own;
	char other_supplier[SUPPLIER_SIZE];
};

/* In this order: the note itself, each other note, and the end. */
void repeats_begin(struct repeats *repeats);
void repeats_compare(struct repeats *repeats, const struct pubscan_deliveries *other,
		     const char *name);

/* Restores the order, less the supplements and with @skip the repeats. Returns how many went. */
size_t repeats_end(struct repeats *repeats, bool skip);

#endif
