// SPDX-License-Identifier: MIT
#include "repeats.h"

#include <stdio.h>
#include <stdlib.h>

#include "core/common/words.h"
#include "core/deliveries/counts.h"
#include "core/deliveries/issues.h"
#include "core/deliveries/suppliers.h"

/* A recall comes within so many days of its delivery, or hardly ever. */
#define RECALL_WITHIN_DAYS 100
/* Of one barcode's rows in a note, only so many are compared with each. */
#define ROWS_COMPARED 64

static int by_line(const void *a, const void *b)
{
	const struct delivery *one = a, *other = b;

	return (one->line > other->line) - (one->line < other->line);
}

static int by_barcode(const void *a, const void *b)
{
	return delivery_compare_barcodes(a, b) ?: by_line(a, b);
}

static void sort_rows(struct pubscan_deliveries *rows, int (*compare)(const void *a, const void *b))
{
	if (deliveries_count(rows))
		qsort(rows->all.bytes, deliveries_count(rows), sizeof(struct delivery), compare);
}

static bool is_same_supplier(const struct repeats *repeats, const struct delivery *row,
			     const struct pubscan_deliveries *others, const struct delivery *other)
{
	const char *names[] = { deliveries_text(repeats->rows, row->supplier) ?: "",
				deliveries_text(others, other->supplier) ?: "" };
	char own[2][SUPPLIER_SIZE];

	for (int i = 0; i < 2; i++)
		if (suppliers_find(repeats->suppliers, names[i], own[i], &(unsigned int){ 0 }))
			names[i] = own[i];
	return words_same(names[0], names[1]);
}

static bool may_repeat(const struct delivery *row, const struct delivery *other)
{
	int gap = row->since && other->since ? abs(row->since - other->since) : 0;

	return counts_overlap(row, other) && !(row->flags & (ROW_RECALLS | ROW_REPEATS)) &&
	       !((row->flags | other->flags) & ROW_SUPPLEMENT) &&
	       ((row->on_sale && other->on_sale) || !row->recall || !other->recall ||
		row->recall == other->recall) &&
	       (row->start && other->start ? row->start == other->start : gap <= COME_ROUND_DAYS) &&
	       (row->copies == other->copies || !(row->flags & ROW_TAKES_OFF));
}

static void mark(struct repeats *repeats, struct delivery *row, const struct delivery *other,
		 const char *name)
{
	row->flags |= ROW_REPEATS;
	if (repeats->count++)
		return;
	repeats->line = row->line;
	repeats->other_line = other->line;
	snprintf(repeats->other_note, sizeof(repeats->other_note), "%s", name);
}

static void compare_own(struct repeats *repeats, struct delivery *rows, size_t count)
{
	const struct delivery *end = rows + (count < ROWS_COMPARED ? count : ROWS_COMPARED);

	for (struct delivery *row = rows; row < rows + count; row++)
		for (const struct delivery *each = rows; each < end; each++)
			if (counts_is_supplement(repeats->rows, row, each) &&
			    is_same_supplier(repeats, row, repeats->rows, each))
				row->flags |= ROW_SUPPLEMENT;
	for (struct delivery *row = rows; row < rows + count; row++)
		for (const struct delivery *each = rows; each < row && each < end; each++)
			if (may_repeat(row, each) &&
			    is_same_supplier(repeats, row, repeats->rows, each) &&
			    (row->copies == each->copies ||
			     counts_have_other_titles(repeats->rows, row, each)))
				mark(repeats, row, each, "");
}

void repeats_begin(struct repeats *repeats)
{
	struct pubscan_deliveries *rows = repeats->rows;

	sort_rows(rows, by_barcode);
	for (size_t first = 0, count; first < deliveries_count(rows); first += count) {
		deliveries_of_barcode(rows, deliveries_at(rows, first), &count);
		compare_own(repeats, deliveries_at(rows, first), count);
	}
}

static void compare_as_recall(struct repeats *repeats, struct delivery *row,
			      const struct delivery *old)
{
	bool is_later = row->since > old->since && row->since < old->since + RECALL_WITHIN_DAYS;

	if (!old->on_sale)
		return;
	repeats->looks_like_recall |= is_later && row->copies > 0 && row->copies == old->copies;
	if ((is_later || !row->since) && !(row->flags & ROW_WAS_DELIVERED)) {
		row->flags |= ROW_WAS_DELIVERED;
		repeats->delivered++;
	}
}

void repeats_compare(struct repeats *repeats, const struct pubscan_deliveries *other,
		     const char *name)
{
	for (size_t i = 0; deliveries_count(repeats->rows) && i < deliveries_count(other); i++) {
		const struct delivery *old = deliveries_at(other, i);
		size_t count;
		struct delivery *rows =
			(struct delivery *)deliveries_of_barcode(repeats->rows, old, &count);

		for (struct delivery *row = rows; row < rows + count; row++) {
			if (!is_same_supplier(repeats, row, other, old)) {
				snprintf(repeats->other_supplier, SUPPLIER_SIZE, "%s",
					 deliveries_text(other, old->supplier) ?: "");
				continue;
			}
			repeats->is_suppliers_own = true;
			if (may_repeat(row, old))
				mark(repeats, row, old, name);
			compare_as_recall(repeats, row, old);
		}
	}
}

size_t repeats_end(struct repeats *repeats, bool skip)
{
	struct pubscan_deliveries *rows = repeats->rows;
	size_t count = deliveries_count(rows), kept = 0;

	sort_rows(rows, by_line);
	for (size_t i = 0; i < count; i++)
		if (!(deliveries_at(rows, i)->flags & (ROW_SUPPLEMENT | (skip ? ROW_REPEATS : 0))))
			*deliveries_at(rows, kept++) = *deliveries_at(rows, i);
	rows->all.len = kept * sizeof(struct delivery);
	return count - kept;
}
