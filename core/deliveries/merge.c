// SPDX-License-Identifier: MIT
#include "merge.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <errno.h>

#include "core/common/money.h"
#include "core/common/text.h"
#include "counts.h"
#include "doubts.h"
#include "issues.h"
#include "recalls.h"
#include "ids.h"

#define SUMS_LISTED 20

/* @joined is where the next delivery goes. It never overtakes the rows that are to be read. */
struct merger {
	struct pubscan_deliveries *deliveries;
	struct faults *faults;
	struct delivery *joined;
	int64_t conflicts;
	size_t sums;
	int error;
};

static const char *text_of(const struct merger *merger, uint32_t text)
{
	return deliveries_text(merger->deliveries, text) ?: "";
}

/* Those for all suppliers are last. Each supplier's deliveries come before its recalls. */
static int by_supplier(const void *a, const void *b, void *deliveries)
{
	const struct delivery *one = a, *other = b;

	return (one->flags & ROW_FOR_ALL) - (other->flags & ROW_FOR_ALL) ?:
		       strcmp(deliveries_text(deliveries, one->supplier) ?: "", deliveries_text(deliveries, other->supplier) ?: "") ?:
		       (one->flags & ROW_RECALLS) - (other->flags & ROW_RECALLS) ?:
		       !one->on_sale - !other->on_sale				 ?:
		       one->on_sale - other->on_sale				 ?:
		       issues_compare_rows(a, b, deliveries);
}

static int by_deadline(const void *a, const void *b, void *deliveries)
{
	const struct delivery *one = a, *other = b;

	return (one->deadline ?: INT32_MAX) - (other->deadline ?: INT32_MAX) ?:
		       by_supplier(a, b, deliveries);
}

static void report_conflict(struct merger *merger, struct delivery *kept,
			    const struct delivery *row, const char *what)
{
	struct reporter reporter = faults_reporter(merger->faults, text_of(merger, row->file));

	merger->conflicts++;
	kept->doubts |= DOUBT_CONFLICT;
	problem_report(&reporter, row->line, "that one is used, so correct it if this one is right",
		       "this issue has another %s on line %u of %.200s",
		       problem_words(&reporter, what), kept->line, text_of(merger, kept->file));
	faults_date(merger->faults, row->deadline ?: row->recall ?: row->since);
}

static void note_sum(void *data, const struct delivery *first, const struct delivery *row)
{
	struct merger *merger = data;
	char text[600];

	snprintf(text, sizeof(text), "%.200s:%u adds %d to the %d of %.200s:%u",
		 text_of(merger, row->file), row->line, row->copies, first->copies,
		 text_of(merger, first->file), first->line);
	if (merger->sums++ < SUMS_LISTED)
		pubscan_event_add_string(merger->deliveries->layout, NULL, text);
}

/* Fills in a blank. False if the two differ. */
static bool join_number(int32_t *kept, int32_t other, int32_t blank)
{
	*kept = *kept == blank ? other : *kept;
	return other == blank || other == *kept;
}

static bool join_text(const struct merger *merger, uint32_t *kept, uint32_t other)
{
	*kept = *kept ?: other;
	return !other || strcmp(text_of(merger, *kept), text_of(merger, other)) == 0;
}

/* 60 is 60.00. */
static bool join_price(const struct merger *merger, uint32_t *kept, uint32_t other)
{
	struct money one = { 0 }, two = { 0 };

	if (join_text(merger, kept, other))
		return true;
	money_add(&one, text_of(merger, *kept), 1);
	money_add(&two, text_of(merger, other), 1);
	return money_round(one, 6).units == money_round(two, 6).units;
}

static void join_row(struct merger *merger, struct delivery *kept, const struct delivery *row)
{
	const char *conflict = NULL;

	if (row->flags & ROW_SUPPLEMENT)
		return;
	/* A conflict is most often about the recall. */
	if (!kept->file || (row->recall && !kept->recall)) {
		kept->file = row->file;
		kept->line = row->line;
	}
	if (!kept->recall_file && row->flags & ROW_RECALLS) {
		kept->recall_file = row->file;
		kept->recall_line = row->line;
	}
	kept->doubtful |= row->doubtful;
	kept->doubts |= row->doubts;
	join_number(&kept->on_sale, row->on_sale, 0);
	join_number(&kept->start, row->start, 0);
	join_number(&kept->end, row->end, 0);
	join_text(merger, &kept->title, row->title);
	join_text(merger, &kept->issue, row->issue);
	join_text(merger, &kept->article, row->article);
	if (!join_number(&kept->recall, row->recall, 0))
		conflict = N_("recall");
	if (!join_number(&kept->deadline, row->deadline, 0))
		conflict = N_("deadline");
	if (!join_number(&kept->discount, row->discount, DELIVERY_NONE))
		conflict = N_("discount");
	if (!join_price(merger, &kept->net_price, row->net_price))
		conflict = N_("net_price");
	if (!join_price(merger, &kept->price, row->price))
		conflict = N_("price");
	if (!join_text(merger, &kept->currency, row->currency))
		conflict = N_("currency");
	if (conflict)
		report_conflict(merger, kept, row, conflict);
}

static void add_line(struct merger *merger, struct delivery *kept, const struct delivery *row,
		     enum line_role role, int32_t copies)
{
	struct pubscan_deliveries *deliveries = merger->deliveries;
	struct delivery_line line = { row->id,	 row->issue_id, row->on_sale, copies,
				      row->file, row->line,	role };

	if (buffer_append(&deliveries->lines, &line, sizeof(line)) < 0 ||
	    (role == LINE_BRINGS && key_map_set(&deliveries->bringing, row->id, 1) < 0))
		merger->error = -ENOMEM;
	kept->n_lines++;
}

static bool brings_copies(const struct delivery *row)
{
	return (row->flags & (ROW_COUNTED | ROW_TAKES_OFF)) == ROW_COUNTED;
}

/* The first line also has the copies that only a recall tells of. */
static void add_lines(struct merger *merger, struct delivery *kept, const struct delivery *rows,
		      const struct delivery *end)
{
	const struct delivery *first = NULL;
	int64_t rest = kept->copies > 0 ? (int64_t)kept->copies + kept->taken_off : 0;

	for (const struct delivery *row = rows; row < end; row++) {
		first = first || !brings_copies(row) ? first : row;
		rest -= brings_copies(row) ? row->copies : 0;
	}
	rest = (rest > 0 ? rest : 0) + (first ? first->copies : 0);
	first = first ?: rows;
	kept->first_line = merger->deliveries->lines.len / sizeof(struct delivery_line);
	add_line(merger, kept, first, LINE_BRINGS,
		 kept->copies < 0 ? DELIVERY_NONE : (int32_t)rest);
	for (const struct delivery *row = first + 1; row < end; row++)
		if (brings_copies(row))
			add_line(merger, kept, row, LINE_BRINGS, row->copies);
	for (const struct delivery *row = rows; row < end; row++)
		if (row != first && !brings_copies(row))
			add_line(merger, kept, row,
				 row->flags & ROW_COUNTED ? LINE_TAKES_OFF : LINE_OTHER,
				 row->copies);
}

/* The suppliers of one issue share what is true of the issue itself. */
static void share_issue(struct delivery *first, const struct delivery *end)
{
	struct delivery shared = { 0 };

	for (const struct delivery *each = first; each < end; each++) {
		shared.title = shared.title ?: each->title;
		shared.issue = shared.issue ?: each->issue;
		shared.start = shared.start ?: each->start;
		shared.end = shared.end ?: each->end;
	}
	for (struct delivery *each = first; each < end; each++) {
		each->title = each->title ?: shared.title;
		each->issue = each->issue ?: shared.issue;
		each->start = each->start ?: shared.start;
		each->end = each->end ?: shared.end;
	}
}

static void merge_issue(struct merger *merger, struct delivery *rows, size_t count)
{
	struct delivery *first = merger->joined, *end = rows + count, *for_all = end;

	if (count > 1) {
		recalls_match_suppliers(merger->deliveries, rows, count);
		qsort_r(rows, count, sizeof(*rows), by_supplier, merger->deliveries);
	}
	while (for_all > rows && for_all[-1].flags & ROW_FOR_ALL)
		for_all--;
	for (struct delivery *row = rows, *next = rows; row < for_all; row = next) {
		struct delivery kept = { row->key,
					 row->addon,
					 row->addon_len,
					 row->since,
					 .discount = DELIVERY_NONE,
					 .supplier = row->supplier };

		while (next < for_all && next->supplier == row->supplier)
			next++;
		counts_add_up(merger->deliveries, row, next - row, &kept, note_sum, merger);
		for (const struct delivery *each = row; each < next; each++)
			join_row(merger, &kept, each);
		add_lines(merger, &kept, row, next);
		for (const struct delivery *each = for_all; each < end; each++) {
			join_row(merger, &kept, each);
			add_line(merger, &kept, each, LINE_OTHER, DELIVERY_NONE);
		}
		*merger->joined++ = kept;
	}
	share_issue(first, merger->joined);
	qsort_r(first, merger->joined - first, sizeof(*first), by_deadline, merger->deliveries);
}

static void merge_barcode(struct merger *merger, struct delivery *rows, size_t count)
{
	issues_tell_apart(merger->deliveries, rows, count);
	qsort_r(rows, count, sizeof(*rows), issues_compare_rows, merger->deliveries);
	for (size_t first = 0, end = 0; first < count; first = end) {
		while (end < count && rows[end].since == rows[first].since)
			end++;
		merge_issue(merger, rows + first, end - first);
	}
}

static void sort_rows(struct pubscan_deliveries *deliveries)
{
	qsort_r(deliveries->all.bytes, deliveries_count(deliveries), sizeof(struct delivery),
		issues_compare_rows, deliveries);
}

int64_t deliveries_merge(struct pubscan_deliveries *deliveries, struct faults *faults)
{
	struct merger merger = { .deliveries = deliveries, .faults = faults };
	struct delivery *all;
	size_t count;
	int r;

	if (!deliveries_count(deliveries))
		return 0;
	if (ids_make_unique(deliveries) < 0)
		return -ENOMEM;
	sort_rows(deliveries);
	r = recalls_match_codes(deliveries);
	if (r < 0)
		return r;
	if (r)
		sort_rows(deliveries);
	merger.joined = all = deliveries_at(deliveries, 0);
	count = deliveries_count(deliveries);
	for (size_t first = 0, end = 0; first < count; first = end) {
		while (end < count && delivery_compare_barcodes(all + end, all + first) == 0)
			end++;
		merge_barcode(&merger, all + first, end - first);
	}
	deliveries->all.len = (merger.joined - all) * sizeof(*all);
	return merger.error ?: merger.conflicts;
}
