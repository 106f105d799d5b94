// SPDX-License-Identifier: MIT
#include "issues.h"

#include "core/common/text.h"
#include "core/common/words.h"
#include "doubts.h"
#include "suppliers.h"

/* So many rows are looked through, forwards or backwards. */
#define ROWS_SEARCHED 256
/* An issue with no add-on may be recalled so many days after the next has come. */
#define HANDOVER_DAYS 3

/* What the rows from @first to @end have said so far. */
struct issue_so_far {
	const struct pubscan_deliveries *deliveries;
	struct delivery *first, *end;
	int recall, deadline, start;
	const char *name;
	bool is_delivered, came_with_recall;
};

/* It does not say when its issue came, and so is about one that came before. */
static bool looks_back(const struct delivery *row)
{
	return !row->on_sale && !row->start;
}

static int compare_texts(const struct pubscan_deliveries *deliveries, uint32_t one, uint32_t other)
{
	return !one - !other ?:
		       one == other ?
		       0 :
		       strcmp(deliveries_text(deliveries, one), deliveries_text(deliveries, other));
}

int issues_compare_rows(const void *a, const void *b, void *deliveries)
{
	const struct delivery *one = a, *other = b;
	int order = delivery_compare_barcodes(one, other) ?:
			    !one->since - !other->since	  ?:
			    one->since - other->since	  ?:
							    looks_back(other) - looks_back(one);
	const int32_t numbers[][2] = { { one->flags & ROW_SUPPLEMENT,
					 other->flags & ROW_SUPPLEMENT },
				       { one->recall, other->recall },
				       { one->deadline, other->deadline },
				       { one->start, other->start },
				       { one->end, other->end },
				       { one->on_sale, other->on_sale },
				       { one->copies, other->copies },
				       { one->discount, other->discount },
				       { one->flags, other->flags } };
	const uint32_t texts[][2] = {
		{ one->supplier, other->supplier },   { one->price, other->price },
		{ one->net_price, other->net_price }, { one->currency, other->currency },
		{ one->title, other->title },	      { one->issue, other->issue },
		{ one->article, other->article }
	};

	for (size_t i = 0; !order && i < ARRAY_SIZE(numbers); i++)
		order = numbers[i][0] - numbers[i][1];
	for (size_t i = 0; !order && i < ARRAY_SIZE(texts); i++)
		order = compare_texts(deliveries, texts[i][0], texts[i][1]);
	return order;
}

static bool may_share_supplier(const struct issue_so_far *issue, const struct delivery *one,
			       const struct delivery *other)
{
	return one->supplier == other->supplier ||
	       suppliers_are_alike(issue->deliveries, one, other) ||
	       (one->flags & ROW_SUPPLIER_ASSUMED && one->copies == DELIVERY_NONE);
}

/* The recall that @row's own supplier has given the issue, or 0. */
static int own_recall(const struct issue_so_far *issue, const struct delivery *row)
{
	for (const struct delivery *each = issue->first;
	     each < issue->end && each < issue->first + ROWS_SEARCHED; each++)
		if (each->recall && may_share_supplier(issue, each, row))
			return each->recall;
	return 0;
}

/* Whether a recall of its own comes before the barcode is delivered again. */
static bool gets_later_recall(const struct issue_so_far *issue, const struct delivery *row,
			      const struct delivery *end)
{
	for (const struct delivery *each = row; each < end && each < row + ROWS_SEARCHED; each++) {
		if (each->since > row->since + RECALLED_DAYS ||
		    (each->since > row->since && !looks_back(each)))
			break;
		if (each->recall > row->since && may_share_supplier(issue, each, row))
			return true;
	}
	return false;
}

/* 1 if the two have the same name or first day, -1 if not, and 0 if that is unknown. */
static int compare_names(const struct issue_so_far *issue, const struct delivery *row,
			 const char *name)
{
	if (issue->name && name)
		return words_same(issue->name, name) ? 1 : -1;
	if (issue->start && row->start)
		return issue->start == row->start ? 1 : -1;
	return 0;
}

/* Whether a delivery comes just before the recall of the issue so far, which is not as new. */
static bool takes_over(const struct issue_so_far *issue, const struct delivery *row,
		       const struct delivery *end)
{
	int last_day = row->since + HANDOVER_DAYS;

	if (row->addon != DELIVERY_NONE || row->since <= issue->first->since + HANDOVER_DAYS ||
	    (row->recall && row->recall <= last_day))
		return false;
	/* This supplier gives a new issue its recall at once. */
	if (issue->came_with_recall && !row->recall && !gets_later_recall(issue, row, end))
		return false;
	if (issue->recall)
		return issue->recall <= last_day;
	for (const struct delivery *each = row;
	     each < end && each < row + ROWS_SEARCHED && each->since <= last_day; each++)
		if (looks_back(each) && each->recall)
			return true;
	return false;
}

static bool is_top_up(const struct issue_so_far *issue, const struct delivery *row, int by_name,
		      const struct delivery *end)
{
	int last_day = issue->recall ?: issue->deadline, recall = own_recall(issue, row);
	bool has_addon = row->addon != DELIVERY_NONE;

	if (row->since == issue->first->since)
		return has_addon || issue->is_delivered;
	if (by_name <= 0 && takes_over(issue, row, end))
		return false;
	if (row->since < last_day)
		return !recall || row->recall <= recall;
	if (row->since > issue->first->since + COME_ROUND_DAYS)
		return false;
	if (by_name < 0 || !last_day)
		return by_name >= 0;
	return row->since == last_day && has_addon && !gets_later_recall(issue, row, end);
}

static bool is_its_recall(const struct issue_so_far *issue, const struct delivery *row, int by_name)
{
	int gap = row->since - issue->first->since, recall = own_recall(issue, row);

	if (!gap || (issue->recall && row->recall == issue->recall) || row->since < issue->recall)
		return true;
	if (gap > COME_ROUND_DAYS)
		return issue->is_delivered && !issue->recall && gap < 2 * COME_ROUND_DAYS;
	if (by_name || !recall || !row->recall)
		return by_name >= 0;
	/* A delivery with a recall of its own. */
	if (!(row->flags & ROW_RECALLS))
		return false;
	return row->recall <= (issue->deadline ?: recall + RECALLED_DAYS) &&
	       (issue->is_delivered || row->addon != DELIVERY_NONE);
}

/* A row that is about an earlier issue by its name. Returns that issue's day, or 0. */
static int find_named(const struct pubscan_deliveries *deliveries, const struct delivery *rows,
		      const struct delivery *row)
{
	const char *name = deliveries_text(deliveries, row->issue);

	for (const struct delivery *each = row;
	     name && each-- > rows && row - each < ROWS_SEARCHED;)
		if (each->issue && each->since && row->since <= each->since + COME_ROUND_DAYS &&
		    words_same(name, deliveries_text(deliveries, each->issue)))
			return each->since;
	return 0;
}

/* A row that takes copies off is about an issue that has come, whatever day its note has. */
static bool only_takes_off(const struct issue_so_far *issue, const struct delivery *row,
			   const struct delivery *end)
{
	for (const struct delivery *each = row;
	     each < end && each < row + ROWS_SEARCHED && each->since == row->since; each++)
		if (!(each->flags & ROW_TAKES_OFF) && !looks_back(each))
			return false;
	return row->flags & ROW_TAKES_OFF && row > issue->first &&
	       row->since > issue->first->since &&
	       row->since <= issue->first->since + COME_ROUND_DAYS;
}

static void add_row(struct issue_so_far *issue, struct delivery *row, const char *name)
{
	issue->end = row + 1;
	issue->recall = issue->recall ?: row->recall;
	issue->deadline = issue->deadline ?: row->deadline;
	issue->start = issue->start ?: row->start;
	issue->name = issue->name ?: name;
	issue->is_delivered |= !looks_back(row);
	issue->came_with_recall |= row->on_sale && row->recall;
	row->since = issue->first->since;
}

static void go_by_days(const struct pubscan_deliveries *deliveries, struct delivery *rows,
		       size_t count)
{
	struct issue_so_far issue = { deliveries, .first = rows, .end = rows };
	bool has_unplaced_row = false;
	/* The issue before this one, if that has taken over from it. */
	int unrecalled = 0;

	for (struct delivery *row = rows; row < rows + count; row++) {
		const char *name = deliveries_text(deliveries, row->issue);
		int by_name = compare_names(&issue, row, name);
		bool is_credit = only_takes_off(&issue, row, rows + count);
		int named = (looks_back(row) || is_credit) && by_name < 0 ?
				    find_named(deliveries, rows, row) :
				    0;

		if (!named && by_name <= 0 && looks_back(row) &&
		    row->since <= issue.first->since + HANDOVER_DAYS)
			named = unrecalled;
		/* The issue before this one may be the one that was short. */
		if (is_credit && !named && by_name <= 0 && issue.first > rows &&
		    row->since <= issue.first[-1].since + COME_ROUND_DAYS)
			row->doubts |= DOUBT_ISSUE;
		named = named ?: is_credit ? issue.first->since : 0;
		if (named) {
			row->since = named;
			continue;
		}
		has_unplaced_row |= !row->since && by_name <= 0;
		if (row > rows && row->since &&
		    !(looks_back(row) ? is_its_recall(&issue, row, by_name) :
					is_top_up(&issue, row, by_name, rows + count))) {
			unrecalled = !looks_back(row) && takes_over(&issue, row, rows + count) ?
					     issue.first->since :
					     0;
			/* An issue that is known only by its recall makes way for that day's. */
			for (struct delivery *each = issue.first; each < row; each++)
				each->since -= each->since == row->since;
			issue = (struct issue_so_far){ deliveries, .first = row };
		}
		add_row(&issue, row, name);
	}
	for (size_t i = 0; has_unplaced_row && issue.first > rows && i < count; i++)
		rows[i].doubts |= DOUBT_ISSUE;
}

/* An issue has the day of its first row, but makes way for another that has the same. */
static void go_by_ids(struct delivery *rows, size_t count)
{
	for (struct delivery *row = rows + 1; row < rows + count; row++) {
		struct delivery *from = row - rows > ROWS_SEARCHED ? row - ROWS_SEARCHED : rows,
				*same = from;

		while (same->issue_id != row->issue_id)
			same++;
		for (struct delivery *each = from; same == row && row->since && each < row; each++)
			each->since -= each->since == row->since;
		row->since = same->since;
	}
}

void issues_tell_apart(const struct pubscan_deliveries *deliveries, struct delivery *rows,
		       size_t count)
{
	size_t with_id = 0;

	while (with_id < count && rows[with_id].issue_id)
		with_id++;
	if (with_id == count)
		go_by_ids(rows, count);
	else
		go_by_days(deliveries, rows, count);
}
