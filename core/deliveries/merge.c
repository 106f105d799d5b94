// SPDX-License-Identifier: MIT
#include "merge.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/common/problem.h"

/* No issue's rows are further apart, and no add-on comes round sooner. */
#define ISSUE_DAYS 180
#define SUMS_LISTED 20
#define COPIES_MAX 999999999

struct merger {
	const struct pubscan_deliveries *deliveries;
	struct reporter reporter;
	size_t conflicts;
	size_t sums;
};

static int compare_places(const struct delivery *one, const struct delivery *other)
{
	return (one->file > other->file) - (one->file < other->file) ?:
		       (one->line > other->line) - (one->line < other->line);
}

static int compare_by_date(const void *a, const void *b)
{
	const struct delivery *one = a, *other = b;

	return delivery_compare_barcodes(one, other) ?:
		       one->since - other->since     ?:
						       compare_places(one, other);
}

static int compare_by_deadline(const void *a, const void *b)
{
	const struct delivery *one = a, *other = b;

	return (one->deadline ?: INT32_MAX) - (other->deadline ?: INT32_MAX) ?:
		       compare_places(one, other);
}

static const char *text_of(const struct merger *merger, uint32_t text)
{
	return deliveries_text(merger->deliveries, text) ?: "";
}

/* Whether @row is a top-up or a recall of the issue that @first began, and not its barcode's
 * return. */
static bool continues(const struct merger *merger, const struct delivery *first,
		      const struct delivery *row)
{
	int last_day = first->recall ?: first->deadline, gap = row->since - first->since;
	bool both_named = first->issue && row->issue;

	if (delivery_compare_barcodes(first, row) != 0)
		return false;
	if (!gap || !first->since || row->since < last_day)
		return true;
	if (gap > ISSUE_DAYS)
		return first->on_sale && !last_day && !row->on_sale && gap < 2 * ISSUE_DAYS;
	if (both_named)
		return strcmp(text_of(merger, first->issue), text_of(merger, row->issue)) == 0;
	if (first->start && row->start)
		return first->start == row->start;
	return !last_day || !row->on_sale;
}

static void report_conflict(struct merger *merger, const struct delivery *kept,
			    const struct delivery *row, const char *what)
{
	merger->conflicts++;
	merger->reporter.path = text_of(merger, row->file);
	problem_report(&merger->reporter, row->line,
		       "that one is used, so correct it if this one is right",
		       "this issue has another %s on line %u of %.200s", what, kept->line,
		       text_of(merger, kept->file));
}

/* Two files for one day may be a note and its correction, which only the shop can tell. */
static void note_sum(struct merger *merger, const struct delivery *kept, const struct delivery *row)
{
	char text[600];

	snprintf(text, sizeof(text), "%.200s:%u adds %d to the %d of %.200s:%u",
		 text_of(merger, row->file), row->line, row->copies, kept->copies,
		 text_of(merger, kept->file), kept->line);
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

static void join_rows(struct merger *merger, struct delivery *kept, const struct delivery *row)
{
	const char *conflict = NULL;

	if (row->copies > 0 && kept->copies > 0 && row->file != kept->file &&
	    (!row->on_sale || !kept->on_sale || row->on_sale == kept->on_sale))
		note_sum(merger, kept, row);
	if (row->copies != DELIVERY_NONE)
		kept->copies = (kept->copies > 0 && kept->copies < COPIES_MAX ? kept->copies : 0) +
			       row->copies;
	kept->doubtful |= row->doubtful;
	join_number(&kept->on_sale, row->on_sale, 0);
	join_number(&kept->start, row->start, 0);
	join_number(&kept->end, row->end, 0);
	join_text(merger, &kept->title, row->title);
	join_text(merger, &kept->issue, row->issue);
	if (!join_number(&kept->recall, row->recall, 0))
		conflict = "recall";
	if (!join_number(&kept->deadline, row->deadline, 0))
		conflict = "deadline";
	if (!join_number(&kept->discount, row->discount, DELIVERY_NONE))
		conflict = "discount";
	if (!join_text(merger, &kept->net_price, row->net_price))
		conflict = "net_price";
	if (!join_text(merger, &kept->price, row->price))
		conflict = "price";
	if (!join_text(merger, &kept->currency, row->currency))
		conflict = "currency";
	kept->conflicting |= row->conflicting || conflict;
	if (conflict)
		report_conflict(merger, kept, row, conflict);
}

/* A recall note that names no supplier is about those who delivered. Returns the new @end. */
static struct delivery *spread_recalls(struct merger *merger, struct delivery *first,
				       struct delivery *end)
{
	bool any_counted = false;

	for (const struct delivery *each = first; each < end; each++)
		any_counted |= each->copies != DELIVERY_NONE;
	for (struct delivery *recall = end; any_counted && recall-- > first;) {
		if (recall->copies != DELIVERY_NONE || !recall->supplier_assumed)
			continue;
		for (struct delivery *each = first; each < end; each++)
			if (each->copies != DELIVERY_NONE)
				join_rows(merger, each, recall);
		*recall = *--end;
	}
	return end;
}

/* The suppliers of one issue share what is true of the issue itself. Returns the new @end. */
static struct delivery *finish_issue(struct merger *merger, struct delivery *first,
				     struct delivery *end)
{
	struct delivery shared = { .since = first->since };

	end = spread_recalls(merger, first, end);
	for (const struct delivery *each = first; each < end; each++) {
		shared.title = shared.title ?: each->title;
		shared.issue = shared.issue ?: each->issue;
		shared.start = shared.start ?: each->start;
		shared.end = shared.end ?: each->end;
	}
	for (struct delivery *each = first; each < end; each++) {
		each->since = shared.since;
		each->title = each->title ?: shared.title;
		each->issue = each->issue ?: shared.issue;
		each->start = each->start ?: shared.start;
		each->end = each->end ?: shared.end;
	}
	qsort(first, end - first, sizeof(*first), compare_by_deadline);
	return end;
}

size_t deliveries_merge(struct pubscan_deliveries *deliveries, pubscan_problem_fn report,
			void *data)
{
	struct merger merger = { deliveries, { NULL, report, data }, 0, 0 };
	size_t count = deliveries_count(deliveries);
	struct delivery *all, *first, *end;

	if (!count)
		return 0;
	all = deliveries_at(deliveries, 0);
	qsort(all, count, sizeof(*all), compare_by_date);
	first = all;
	end = all + 1;
	for (const struct delivery *row = all + 1; row < all + count; row++) {
		struct delivery *kept = first;

		if (continues(&merger, first, row)) {
			first->since = first->since ?: row->since;
		} else {
			first = kept = end = finish_issue(&merger, first, end);
		}
		while (kept < end && strcasecmp(text_of(&merger, kept->supplier),
						text_of(&merger, row->supplier)) != 0)
			kept++;
		if (kept < end)
			join_rows(&merger, kept, row);
		else
			*end++ = *row;
	}
	end = finish_issue(&merger, first, end);
	deliveries->all.len = (end - all) * sizeof(*all);
	return merger.conflicts;
}
