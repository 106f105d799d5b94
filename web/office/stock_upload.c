// SPDX-License-Identifier: MIT
#include "stock_upload.h"

#include <fcntl.h>

#include "client/language/language.h"
#include "core/common/event.h"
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

static bool is_large(const struct stock_upload *upload)
{
	size_t count = 0;

	deliveries_visit_folder(lists_choose(upload->settings, upload->flags).deliveries,
				count_note, &count);
	return count > PERIOD_NOTES;
}

struct reply stock_upload_answer(const struct stock_upload *upload, const struct call *call,
				 struct note_fields *fields)
{
	CLEANUP(lists_clear) struct lists lists = { 0 };
	CLEANUP(pubscan_options_freep) struct pubscan_options *options = NULL;
	CLEANUP(takings_clear) struct takings takings = { 0 };
	struct lists_overrides told = { .encoding = call_text(call, "encoding"),
					.dates = call_text(call, "dates") };
	struct table_source source = lists_table_source(upload->settings, &told);
	struct lists_overrides flags = *upload->flags;
	int r;

	source.reporter.path = call_text(call, "name") ?: "";
	takings_find_days(&source, call->body, &flags.since, &flags.until);
	if (flags.until - flags.since > PERIOD_DAYS && is_large(upload))
		return reply_text(
			MHD_HTTP_CONFLICT,
			_("Those sales are of more than a year. Export a shorter period."));
	if (lists_load(&lists, upload->settings, &flags, NULL, NULL) < 0 ||
	    lists_make_options(&lists, time(NULL), &options) < 0)
		return reply_text(MHD_HTTP_INTERNAL_SERVER_ERROR,
				  _("A list cannot be read. 'pubscan doctor' says which."));
	if (!deliveries_count(lists.deliveries))
		return reply_text(MHD_HTTP_CONFLICT, _("There are no notes yet."));
	takings.options = *options;
	source.reporter = note_fields_open_faults(fields, call_text(call, "name") ?: "");
	r = takings_read(&takings, &source, fcntl(call->body, F_DUPFD_CLOEXEC, 0));
	pubscan_event_close(fields->event);
	pubscan_event_add_integer(fields->event, "faults", (int64_t)takings.bad);
	return r < 0 ? reply_json(fields->event) : take_stock(upload, &takings, fields->event);
}
