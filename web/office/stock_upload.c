// SPDX-License-Identifier: MIT
#include "stock_upload.h"

#include "client/language/language.h"
#include "core/common/event.h"
#include "core/common/date_text.h"
#include "core/table/describe.h"
#include "desk/intake/sales.h"
#include "desk/reports/sales_account.h"
#include "desk/reports/stock_html.h"
#include "host/event/field.h"
#include "core/deliveries/load.h"

/* Beside so many notes, a longer period would take more memory than the server may have. */
#define PERIOD_DAYS 400
#define PERIOD_NOTES 1500

static void add_form(struct pubscan_event *answer, const char *name,
		     const struct pubscan_event *stock, char delimiter)
{
	CLEANUP(freep) char *text = NULL;
	size_t len;
	FILE *out = open_memstream(&text, &len);

	if (!out)
		return;
	if (delimiter)
		sheet_write_csv(out, stock_columns, field_find(stock, "lines"), delimiter);
	else
		stock_write_html(out, stock);
	if (fclose(out) == 0)
		event_put(answer, name, text);
}

static struct reply take_stock(const struct stock_upload *upload, const struct takings *takings,
			       struct pubscan_event *answer)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *stock = NULL;
	CLEANUP(tally_freep) struct tally *tally = NULL;

	if (pubscan_event_new(&stock) < 0 ||
	    tally_open(&tally, upload->tally, TALLY_READ, SIDE_RETURNS) < 0 ||
	    stock_add_lines(tally, takings, upload->today, NULL, stock) < 0)
		return reply_failure(tally);
	add_form(answer, "html", stock, 0);
	/* The other languages have decimal commas, and so their spreadsheets want semicolons. */
	add_form(answer, "csv", stock, language_current()->mo ? ';' : ',');
	return reply_json(answer);
}

static int count_note(void *count, const char *path)
{
	(void)path;
	++*(size_t *)count;
	return 0;
}

static bool is_large(const char *folder)
{
	size_t count = 0;

	deliveries_visit_folder(folder, count_note, &count);
	return count > PERIOD_NOTES;
}

/* False if one of them is no answer. */
static bool take_answers(struct answer *told, const struct call *call)
{
	const char *dates = call_text(call, "dates"), *counts = call_text(call, "counts"),
		   *statuses = call_text(call, "statuses");

	*told = (struct answer){ { [ANSWER_DATES] = dates,
				   [ANSWER_COLUMNS] = call_text(call, "columns"),
				   [ANSWER_SHEET] = call_text(call, "sheet"),
				   [ANSWER_ENCODING] = call_text(call, "encoding"),
				   [ANSWER_COUNTS] = counts,
				   [ANSWER_STATUSES] = statuses } };
	return (!dates || date_text_order(dates)) && (!counts || cell_count_style(counts)) &&
	       (!statuses || statuses_are_valid(statuses));
}

/* Returns whether one is open. */
static bool add_question(struct pubscan_event *event, const struct takings *takings)
{
	const struct table *table = takings->table;
	const struct status *status = spare_columns_unknown(&takings->roll.spare);
	size_t count_at = takings->roll.spare.count_at;

	if (!table->has_ambiguous_date && !count_at && !*table->unclear_count && !status)
		return false;
	pubscan_event_open(event, "question", PUBSCAN_RECORD);
	if (table->has_ambiguous_date) {
		event_put(event, "topic", "dates");
	} else if (count_at) {
		event_put(event, "topic", "quantity");
		event_put(event, "column", table->header.names[count_at - 1]);
	} else if (*table->unclear_count) {
		event_put(event, "topic", "counts");
		event_put(event, "count", table->unclear_count);
	} else {
		event_put(event, "topic", "statuses");
		event_put(event, "column", table->header.names[status->at - 1]);
		event_put(event, "value", status->value);
	}
	pubscan_event_close(event);
	return true;
}

/* Ends the list of faults. @result is that of the reading. */
static void add_file(struct pubscan_event *event, const struct table *table, int result)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *glance = NULL;

	pubscan_event_close(event);
	pubscan_event_add_integer(event, "is_refused", result < 0);
	if (pubscan_event_new(&glance) < 0)
		return;
	table_glance(table, glance);
	note_fields_add_glance(event, glance, result);
}

static struct reply read_sales(const struct stock_upload *upload, const struct call *call,
			       struct sales *sales, struct pubscan_event *event)
{
	CLEANUP(lists_clear) struct lists lists = { 0 };
	CLEANUP(pubscan_options_freep) struct pubscan_options *options = NULL;
	CLEANUP(takings_clear) struct takings takings = { 0 };
	struct lists_overrides flags = *upload->flags;
	bool is_open;
	int r;

	till_roll_find_days(&sales->table, &flags.since, &flags.until);
	if (flags.until - flags.since > PERIOD_DAYS && is_large(sales->way.folder))
		return reply_text(
			MHD_HTTP_CONFLICT,
			_("Those sales are of more than a year. Export a shorter period."));
	if (lists_load(&lists, upload->settings, &flags, NULL, NULL) < 0 ||
	    lists_make_options(&lists, time(NULL), &options) < 0)
		return reply_text(MHD_HTTP_INTERNAL_SERVER_ERROR,
				  _("A list cannot be read. 'pubscan doctor' says which."));
	if (!deliveries_count(lists.deliveries))
		return reply_text(MHD_HTTP_CONFLICT, _("There are no delivery notes yet."));
	takings.options = *options;
	r = takings_read(&takings, &sales->table);
	add_file(event, &sales->table, r);
	if (r < 0)
		return reply_json(event);
	pubscan_event_add_integer(event, "faults", (int64_t)takings_faults(&takings));
	sales_account_add(&takings, event);
	is_open = add_question(event, &takings);
	if (call_number(call, "preview"))
		return reply_json(event);
	r = is_open ? 0 : sales_remember(sales);
	event_put(event, "not_remembered", r < 0 ? strerror(-r) : NULL);
	return take_stock(upload, &takings, event);
}

struct reply stock_upload_answer(const struct stock_upload *upload, const struct call *call,
				 struct note_fields *fields)
{
	CLEANUP(sales_close) struct sales sales = { 0 };
	struct way *way = &sales.way;
	int r;

	if (!take_answers(&way->told, call))
		return reply_text(MHD_HTTP_BAD_REQUEST, _("That cannot be used here."));
	way->folder = lists_choose(upload->settings, upload->flags).deliveries;
	way->source = lists_table_source(upload->settings, &(struct lists_overrides){ 0 });
	way->source.reporter = note_fields_open_faults(fields, call_text(call, "name") ?: "");
	r = sales_open(&sales, call->body);
	if (r >= 0)
		return read_sales(upload, call, &sales, fields->event);
	add_file(fields->event, &sales.table, r);
	return reply_json(fields->event);
}
