// SPDX-License-Identifier: MIT
#include "recalls.h"

#include <errno.h>
#include <stdlib.h>

#include "core/common/text.h"
#include "doubts.h"
#include "issues.h"
#include "suppliers.h"

/* Of one issue. Further ones are joined only by their names. */
#define SUPPLIERS_MAX 16
#define VARIANTS 100

static bool is_delivery(const struct delivery *row)
{
	return !(row->flags & ROW_RECALLS) && (row->copies != DELIVERY_NONE || row->on_sale);
}

/* Whether the barcode with this @key was delivered in time for the @recall. */
static bool was_delivered(const struct pubscan_deliveries *sorted, struct delivery recall,
			  uint64_t key)
{
	const struct delivery *rows;
	size_t count;

	recall.key = key;
	rows = deliveries_of_barcode(sorted, &recall, &count);
	for (size_t i = 0; i < count; i++)
		if (is_delivery(&rows[i]) &&
		    (!rows[i].since || (rows[i].since <= recall.since &&
					rows[i].since > recall.since - COME_ROUND_DAYS)))
			return true;
	return false;
}

/* With VARIANTS, the key of its ISSN. */
static uint64_t key_of_variant(const struct delivery *row, int variant)
{
	struct delivery other;
	struct code code;

	delivery_code(row, &code);
	text_put_number(code.gtin + VARIANT_AT, 2, variant);
	identifier_add_check_digit(code.gtin);
	code.form = variant == VARIANTS ? FORM_ISSN : FORM_GTIN;
	delivery_set_code(&other, &code);
	return other.key;
}

/* Adds a copy of @recall to @moved for each other key that was delivered. Returns how many. */
static int move_recall(const struct pubscan_deliveries *deliveries, struct delivery recall,
		       struct buffer *moved)
{
	bool is_by_issn = recall.key & DELIVERY_ISSN;
	int count = 0;

	if (was_delivered(deliveries, recall, recall.key))
		return 0;
	for (int variant = is_by_issn ? 0 : VARIANTS; variant < VARIANTS + !is_by_issn; variant++) {
		struct delivery copy = recall;

		copy.key = key_of_variant(&recall, variant);
		if (!was_delivered(deliveries, recall, copy.key))
			continue;
		if (buffer_append(moved, &copy, sizeof(copy)) < 0)
			return -ENOMEM;
		count++;
	}
	return count;
}

int recalls_match_codes(struct pubscan_deliveries *deliveries)
{
	size_t count = deliveries_count(deliveries), kept = 0;
	struct delivery *all = deliveries_at(deliveries, 0);
	struct buffer moved = { 0 };
	int r = 0;

	/* Those by ISSN are last. With only one kind, there is nothing to match. */
	if (all->key & DELIVERY_ISSN || !(all[count - 1].key & DELIVERY_ISSN))
		return 0;
	for (size_t i = 0; i < count && r >= 0; i++) {
		bool is_periodical = (all[i].key & ~DELIVERY_ISSN) / 10000000000 == 977;

		r = all[i].flags & ROW_RECALLS && is_periodical ?
			    move_recall(deliveries, all[i], &moved) :
			    0;
		all[i].flags |= r > 0 ? ROW_MOVED : 0;
	}
	for (size_t i = 0; i < count; i++)
		if (!(all[i].flags & ROW_MOVED))
			all[kept++] = all[i];
	deliveries->all.len = kept * sizeof(*all);
	if (r >= 0 && moved.len)
		r = buffer_append(&deliveries->all, moved.bytes, moved.len) ?: 1;
	free(moved.bytes);
	return r;
}

/* Who delivered one issue: a row of each, and whether it has a recall of its own. */
struct deliverers {
	struct deliverer {
		struct delivery *row;
		bool has_recall;
	} all[SUPPLIERS_MAX];
	size_t count;
};

static struct deliverer *find_deliverer(struct deliverers *deliverers, const struct delivery *row)
{
	for (size_t i = 0; i < deliverers->count; i++)
		if (deliverers->all[i].row->supplier == row->supplier)
			return &deliverers->all[i];
	return NULL;
}

/* Where there are only recalls, those with a count stand in for the deliveries. */
static void find_deliverers(struct deliverers *deliverers, struct delivery *rows, size_t count)
{
	for (int by_count = 0; by_count < 2 && !deliverers->count; by_count++)
		for (struct delivery *row = rows; row < rows + count; row++)
			if ((by_count ? row->copies != DELIVERY_NONE : is_delivery(row)) &&
			    deliverers->count < SUPPLIERS_MAX && !find_deliverer(deliverers, row))
				deliverers->all[deliverers->count++].row = row;
	for (const struct delivery *row = rows; row < rows + count; row++)
		if (row->recall && find_deliverer(deliverers, row))
			find_deliverer(deliverers, row)->has_recall = true;
}

static void match_supplier(const struct pubscan_deliveries *deliveries,
			   const struct deliverers *deliverers, struct delivery *row)
{
	bool is_bare = row->copies == DELIVERY_NONE, all_have_recall = true;
	const struct deliverer *alike = NULL;
	size_t n_alike = 0;

	for (const struct deliverer *each = deliverers->all;
	     each < deliverers->all + deliverers->count; each++) {
		all_have_recall &= each->has_recall;
		if (suppliers_are_alike(deliveries, row, each->row) && !n_alike++)
			alike = each;
	}
	if (n_alike == 1) {
		row->supplier = alike->row->supplier;
	} else if (is_bare && row->flags & ROW_SUPPLIER_ASSUMED) {
		row->flags |= ROW_FOR_ALL;
		row->doubts |= deliverers->count > 1 ? DOUBT_RECALL : 0;
	} else if (is_bare || !all_have_recall) {
		row->doubts |= DOUBT_RECALL;
	}
}

/* A file's name does not show that the same row is another supplier's. */
static bool may_be_one_row(const struct delivery *one, const struct delivery *other)
{
	return (one->flags | other->flags) & ROW_SUPPLIER_ASSUMED && one->copies > 0 &&
	       one->copies == other->copies && one->on_sale == other->on_sale;
}

void recalls_match_suppliers(const struct pubscan_deliveries *deliveries, struct delivery *rows,
			     size_t count)
{
	struct deliverers deliverers = { 0 };

	find_deliverers(&deliverers, rows, count);
	for (size_t i = 0; i < deliverers.count; i++)
		for (size_t j = 0; j < deliverers.count; j++)
			if (i != j &&
			    (suppliers_are_alike(deliveries, deliverers.all[i].row,
						 deliverers.all[j].row) ||
			     may_be_one_row(deliverers.all[i].row, deliverers.all[j].row)))
				deliverers.all[i].row->doubts |= DOUBT_SUPPLIER;
	for (struct delivery *row = rows; deliverers.count && row < rows + count; row++)
		if (!is_delivery(row) && !find_deliverer(&deliverers, row))
			match_supplier(deliveries, &deliverers, row);
}
