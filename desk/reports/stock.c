// SPDX-License-Identifier: MIT
#include "stock.h"

#include <sys/param.h>

#include "core/common/date_text.h"
#include "core/common/event.h"
#include "core/common/words.h"
#include "desk/afresh.h"
#include "desk/rules/share_in.h"
#include "desk/store/copies.h"
#include "desk/store/family.h"
#include "desk/fields.h"
#include "host/event/field.h"
#include "sales_account.h"

#define PERCENT_MAX 9999
/* An issue is listed if it was on sale within so many days of the sales. */
#define NEAR_DAYS 35

const struct sheet_column stock_columns[] = {
	{ .name = "kind" },
	{ .name = "supplier" },
	{ "title", CELL_TITLE, N_("Title") },
	{ "issue", CELL_ISSUE, N_("Issue") },
	{ .name = "issue_start" },
	{ .name = "on_sale" },
	{ "barcode", CELL_BARCODE, N_("Barcode") },
	{ "short", .kind = CELL_COUNT },
	{ "delivered", CELL_NUMBER, N_("Delivered") },
	{ "arrived", .kind = CELL_NUMBER },
	{ "till_sold", CELL_NUMBER, N_("Sold") },
	{ "returned", CELL_NUMBER, N_("Returned") },
	{ "missing", CELL_MISSING, NC_("copies in stock", "Missing") },
	{ "missing_at_least", .kind = CELL_NUMBER },
	{ "no_addon", CELL_COUNT, N_("No add-on") },
	{ "no_note", .kind = CELL_COUNT },
	{ "sell_through", CELL_PERCENT, N_("Sell-through") },
	{ "is_partial", .kind = CELL_COUNT },
	{ .name = "doubt" },
	{ 0 },
};

/**
 * struct stock - of an issue, with all its suppliers, or of a title
 * @line: has its names. A title's is that of its last issue
 * @first: with @last, its days on sale. @last is 0 if that is unknown
 * @delivered: or -1 if that is unknown
 * @arrived: how many were counted in, or 0
 * @bare: its title's sales with no add-on, in its time
 * @percent: of a title: its sell-through, or -1
 * @rank: of an issue: its title's place in the report
 */
struct stock {
	struct tally_line *line;
	size_t title;
	int first, last, percent, rank;
	int64_t delivered, arrived, shortfall, sold, returned, missing, bare;
	bool is_covered, has_missing;
};

struct stocktaking {
	struct tally *tally;
	const struct takings *takings;
	const char *supplier;
	int today, first_count;
	struct stock *all;
	size_t count;
	struct tally_lines names;
};

/* Copies may have gone back on paper, before the tally was begun. */
static bool is_done(const struct stocktaking *taking, const struct consignment *each)
{
	int last_day = share_last_day(each);

	return each->is_done || !each->delivered ||
	       (last_day < taking->today && taking->first_count && last_day >= taking->first_count);
}

static void add_supplier(struct stock *issue, const struct consignment *each,
			 const struct delivery *delivery)
{
	int64_t invoiced = (int64_t)delivery->copies + delivery->taken_off;

	issue->delivered = issue->delivered < 0 || each->delivered < 0 ?
				   -1 :
				   issue->delivered + each->delivered;
	issue->shortfall += each->delivered < 0 ? 0 : MAX(invoiced - each->delivered, 0);
	issue->returned += each->sent + each->due;
	issue->last = MAX(issue->last, each->off_sale - 1);
}

static void work_out_missing(const struct stocktaking *taking, struct stock *issue, bool are_done)
{
	issue->is_covered = issue->last >= issue->first &&
			    takings_cover(taking->takings, issue->first, issue->last);
	issue->missing = issue->delivered - issue->sold - issue->returned;
	/* If all copies are accounted for, there is nothing to wait for. */
	issue->has_missing = issue->is_covered && issue->delivered >= 0 &&
			     (are_done || (issue->missing <= 0 && issue->last < taking->today));
	for (int day = issue->first; issue->has_missing && day <= issue->last; day++)
		issue->bare += takings_bare(taking->takings, issue->title, day);
}

static bool is_near_sales(const struct takings *takings, const struct stock *issue)
{
	return issue->sold || !takings->first_day ||
	       (issue->first <= takings->last_day + NEAR_DAYS &&
		(issue->last <= 0 || issue->last >= takings->first_day - NEAR_DAYS));
}

/* The issue that starts at the consignment @at, and has @count suppliers. */
static void add_issue(struct stocktaking *taking, const struct family *family,
		      const struct delivery *deliveries, size_t at, size_t count)
{
	const struct takings *takings = taking->takings;
	const struct consignment *each = family->sharing.consignments + at;
	struct tally_line names = *family_model(family, at);
	struct stock issue = {
		.title = takings_title(takings, deliveries + at),
		.first = deliveries[at].on_sale ?: date_text_day(names.issue_start),
		.sold = takings->sold[deliveries + at -
				      deliveries_at(takings->options.deliveries, 0)]
	};
	bool are_done = true, is_wanted = !taking->supplier;
	char suppliers[512] = "";

	issue.first = issue.first ?: each->first_day;
	FOR_EACH_ARRIVAL(line, &family->sharing)
		if (family->sharing.consignments[line->consignment].issue == each->issue)
			issue.arrived += line->copies;
	for (size_t i = 0; i < count; i++) {
		add_supplier(&issue, each + i, deliveries + at + i);
		are_done &= is_done(taking, each + i);
		is_wanted = is_wanted || words_same(each[i].supplier, taking->supplier);
		snprintf(suppliers + strlen(suppliers), sizeof(suppliers) - strlen(suppliers),
			 "%s%s", i ? ", " : "", each[i].supplier);
	}
	if (!is_wanted || (issue.first > taking->today && !issue.sold) ||
	    !is_near_sales(takings, &issue))
		return;
	work_out_missing(taking, &issue, are_done);
	names.supplier = suppliers;
	issue.line = lines_add(&taking->names, &names);
	taking->all[taking->count++] = issue;
}

static int add_issues(struct stocktaking *taking)
{
	const struct pubscan_deliveries *all = taking->takings->options.deliveries;
	CLEANUP(family_clear) struct family family = { .wants_arrivals = true };

	for (size_t i = 0, count, suppliers; i < deliveries_count(all); i += count) {
		const struct delivery *first =
			deliveries_of_barcode(all, deliveries_at(all, i), &count);
		char name[FAMILY_SIZE];

		judge_name_family(first, name);
		TRY(family_load(taking->tally, SIDE_RETURNS, name, &family));
		share_out(&family.sharing);
		for (size_t at = 0; at < count && count == family.sharing.n_consignments;
		     at += suppliers) {
			deliveries_of_issue(all, first + at, &suppliers);
			add_issue(taking, &family, first, at, suppliers);
		}
	}
	return 0;
}

static int compare_issues(const void *a, const void *b)
{
	const struct stock *one = a, *other = b;

	if (one->title == other->title)
		return one->first - other->first ?:
						   strcmp(one->line->barcode, other->line->barcode);
	return one->rank - other->rank ?: (one->title > other->title) - (one->title < other->title);
}

/*
 * The sell-through is over the issues whose whole time the sales cover, or with none of those over
 * all. Each sale with no add-on counts once, though it may lie in the time of several issues.
 */
static struct stock add_up_title(const struct takings *takings, const struct stock *issues,
				 size_t count)
{
	const struct title_takings *loose = &takings->titles[issues->title];
	struct stock title = { issues[count - 1].line, .bare = loose->no_addon,
			       .sold = loose->no_addon };
	int64_t delivered = 0, sold = 0;
	int sold_to = 0, missed_to = 0;

	for (const struct stock *each = issues; each < issues + count; each++) {
		title.delivered += MAX(each->delivered, 0);
		title.shortfall += each->shortfall;
		title.sold += each->sold;
		title.returned += each->returned;
		title.missing += each->has_missing ? MAX(each->missing, 0) : 0;
		title.has_missing |= each->has_missing;
		if (!each->is_covered || each->delivered < 0)
			continue;
		title.is_covered = true;
		delivered += each->delivered;
		sold += each->sold;
		for (int day = each->first; day <= each->last; day++) {
			int64_t bare = takings_bare(takings, each->title, day);

			sold += day > sold_to ? bare : 0;
			title.missing -= each->has_missing && day > missed_to ? bare : 0;
		}
		sold_to = MAX(sold_to, each->last);
		missed_to = each->has_missing ? MAX(missed_to, each->last) : missed_to;
	}
	title.missing = MAX(title.missing, 0);
	delivered = title.is_covered ? delivered : title.delivered;
	sold = title.is_covered ? sold : title.sold;
	title.percent = delivered ? (int)MIN((MAX(sold, 0) * 200 + delivered) / (2 * delivered),
					     PERCENT_MAX) :
				    -1;
	return title;
}

static const char *doubt_of(const struct takings *takings, const struct stock *stock, bool is_title)
{
	if (*takings->doubt)
		return takings->doubt;
	if (stock->has_missing && stock->missing < 0)
		return "more were sold and returned than were delivered";
	return stock->bare && !is_title ? "sales with no add-on may be of this issue" : "";
}

static void add_figures(struct pubscan_event *event, const struct takings *takings,
			const struct stock *stock, bool is_title)
{
	event_put(event, "kind", is_title ? "title" : "issue");
	if (stock->shortfall)
		pubscan_event_add_integer(event, "short", stock->shortfall);
	if (stock->delivered >= 0)
		pubscan_event_add_integer(event, "delivered", stock->delivered);
	if (stock->arrived && stock->arrived != stock->delivered)
		pubscan_event_add_integer(event, "arrived", stock->arrived);
	pubscan_event_add_integer(event, "till_sold", stock->sold);
	pubscan_event_add_integer(event, "returned", stock->returned);
	if (stock->has_missing)
		pubscan_event_add_integer(event, "missing", stock->missing);
	if (stock->bare && is_title)
		pubscan_event_add_integer(event, "no_addon", stock->bare);
	if (stock->bare && !is_title)
		pubscan_event_add_integer(event, "missing_at_least",
					  MAX(stock->missing - stock->bare, 0));
	event_put(event, "doubt", doubt_of(takings, stock, is_title));
}

static void add_title(const struct takings *takings, const struct stock *issues, size_t count,
		      struct pubscan_event *event)
{
	struct stock title = add_up_title(takings, issues, count);

	for (const struct stock *each = issues; each < issues + count; each++) {
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		fields_add_names(event, each->line);
		if (*each->line->on_sale || (!*each->line->addon && each->last))
			event_put_day(event, "on_sale", each->first);
		add_figures(event, takings, each, false);
		pubscan_event_close(event);
	}
	pubscan_event_open(event, NULL, PUBSCAN_RECORD);
	event_put(event, "supplier", title.line->supplier);
	event_put(event, "title", line_name(title.line));
	add_figures(event, takings, &title, true);
	if (takings->titles[issues->title].no_note)
		pubscan_event_add_integer(event, "no_note", takings->titles[issues->title].no_note);
	if (title.percent >= 0)
		pubscan_event_add_integer(event, "sell_through", title.percent);
	if (title.percent >= 0 && !title.is_covered)
		pubscan_event_add_integer(event, "is_partial", 1);
	pubscan_event_close(event);
}

static size_t count_of_title(const struct stocktaking *taking, size_t first)
{
	size_t end = first;

	while (end < taking->count && taking->all[end].title == taking->all[first].title)
		end++;
	return end - first;
}

static int take_stock(struct stocktaking *taking, struct pubscan_event *event)
{
	struct stock *all = taking->all;

	TRY(add_issues(taking));
	qsort(all, taking->count, sizeof(*all), compare_issues);
	for (size_t first = 0, count; first < taking->count; first += count) {
		struct stock title;

		count = count_of_title(taking, first);
		title = add_up_title(taking->takings, all + first, count);
		for (size_t i = 0; i < count; i++)
			all[first + i].rank = title.is_covered && title.percent >= 0 ?
						      title.percent :
						      PERCENT_MAX + 1;
	}
	qsort(all, taking->count, sizeof(*all), compare_issues);
	for (size_t first = 0, count; first < taking->count; first += count)
		add_title(taking->takings, all + first, count = count_of_title(taking, first),
			  event);
	return 0;
}

int stock_add_lines(struct tally *tally, const struct takings *takings, int today,
		    const char *supplier, struct pubscan_event *event)
{
	struct pubscan_options options = takings->options;
	CLEANUP(freep)
	struct stock *all = calloc(deliveries_count(options.deliveries) + 1, sizeof(*all));
	struct stocktaking taking = { tally, takings, supplier, today, .all = all };
	int r;

	if (!all)
		return sql_no_memory(&tally->sql);
	options.on = today;
	taking.first_count = TRY(copies_first_return(tally));
	TRY(tally_make_private(tally, options.deliveries->from, options.deliveries->to));
	TRY(afresh_judge_all(tally, &options, AFRESH_ALL_ISSUES, NULL));
	sales_account_add(takings, event);
	pubscan_event_open(event, "lines", PUBSCAN_LIST);
	TRY(sql_begin(&tally->sql, false));
	r = sql_end(&tally->sql, take_stock(&taking, event));
	pubscan_event_close(event);
	lines_clear(&taking.names);
	return r < 0 || event_finish(event) >= 0 ? r : sql_no_memory(&tally->sql);
}

bool stock_is_title(const struct pubscan_value *line)
{
	return strcmp(record_text(line, "kind"), "title") == 0;
}
