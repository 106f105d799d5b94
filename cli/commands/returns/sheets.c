// SPDX-License-Identifier: MIT
#include "sheets.h"

#include <errno.h>

#include "cli/flags/argument.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/common/event.h"
#include "core/common/input_file.h"
#include "desk/intake/sales.h"
#include "desk/reports/missing.h"
#include "desk/reports/stock_html.h"
#include "host/event/field.h"
#include "print.h"

int sheets_missing(struct returns_request *request)
{
	struct decode_context *context = &request->context;
	CLEANUP(tally_freep) struct tally *tally = NULL;
	int titles;

	if (!request_open_with_lists(request, &tally))
		return EXIT_USAGE;
	if (!pubscan_titles_count(context->lists.titles)) {
		message_error(_(
			"there is no title list, so no issue can be expected; name one with --titles"));
		return EXIT_USAGE;
	}
	pubscan_event_clear(context->event);
	titles = session_check(request->path, tally,
			       missing_add_lines(tally, context->options, context->event));
	if (titles < 0 || !print_sheet(request, missing_columns))
		return EXIT_USAGE;
	if (field_find(context->event, "undated"))
		message_error(_("scans of listed titles that the title list cannot date: %lld"),
			      (long long)field_number(context->event, "undated"));
	if (!request->format && !pubscan_value_first(field_find(context->event, "lines")))
		puts(titles ? _("No issue is missing.") :
			      _("No issue of a listed title has come yet."));
	return message_flush() ? EXIT_SUCCESS : EXIT_USAGE;
}

/* The flags that say how to read a table are for the sales here, and not for the lists. */
static void take_table_flags(struct returns_request *request, struct way *way)
{
	static const enum decode_flag own[] = {
		[ANSWER_DATES] = FLAG_DATES,
		[ANSWER_COLUMNS] = FLAG_COLUMNS,
		[ANSWER_SHEET] = FLAG_SHEET,
		[ANSWER_ENCODING] = FLAG_ENCODING,
	};
	struct decode_context *context = &request->context;
	struct lists_overrides flags;

	for (size_t i = ANSWER_DATES; i < ARRAY_SIZE(own); i++) {
		way->told.fields[i] = context_flag(context, own[i]);
		context->values[own[i] - FLAG_JSON] = NULL;
	}
	way->told.fields[ANSWER_COUNTS] = request->counts;
	way->told.fields[ANSWER_STATUSES] = request->statuses;
	flags = context_overrides(context);
	way->folder = lists_choose(context->settings, &flags).deliveries;
	way->source = lists_table_source(context->settings, &flags);
	way->source.reporter.path =
		strcmp(request->sales, "-") == 0 ? "/dev/stdin" : request->sales;
	way->source.reporter.report = message_first_problems;
}

/* A large folder is loaded for the days of the sales. */
static bool load_period(struct decode_context *context, struct table *sales)
{
	if (!context->lists.deliveries || !context->lists.deliveries->from)
		return true;
	if (till_roll_find_days(sales, &context->since, &context->until) < 0)
		return false;
	lists_clear(&context->lists);
	return context_load_lists(context) == EXIT_SUCCESS;
}

/* Says what the report itself does not. */
static void point_out(const struct returns_request *request, const struct sales *sales,
		      const struct takings *takings)
{
	static const char *const flags[ANSWER_FIELDS] = {
		[ANSWER_DATES] = "dates",   [ANSWER_COLUMNS] = "columns",
		[ANSWER_SHEET] = "sheet",   [ANSWER_ENCODING] = "encoding",
		[ANSWER_COUNTS] = "counts", [ANSWER_STATUSES] = "statuses",
	};
	const struct pubscan_event *event = request->context.event;

	for (int i = 0; sales->earlier && i < ANSWER_FIELDS; i++)
		if (flags[i] && *sales->earlier->fields[i] && !sales->way.told.fields[i])
			message_error("read as last time, with --%s '%s'", flags[i],
				      sales->earlier->fields[i]);
	if (request->format && request->format != 'w')
		message_error("%s", field_text(event, "account"));
	if (request->statuses && !takings->roll.spare.n_statuses)
		message_error(
			"--statuses is not used, as no sale of a delivered title has a status");
	if (takings_faults(takings))
		message_error("%s", _("A sale that cannot be read shows as a missing copy."));
	if (*takings->doubt)
		message_error(_("doubt: %s"), takings->doubt);
}

static int report_stock(struct returns_request *request, struct sales *sales, struct tally *tally)
{
	struct decode_context *context = &request->context;
	CLEANUP(takings_clear) struct takings takings = { .options = *context->options };
	int r = takings_read(&takings, &sales->table);

	message_more_problems(*(unsigned long *)sales->way.source.reporter.data, "");
	pubscan_event_clear(context->event);
	if (r < 0 || session_check(request->path, tally,
				   stock_add_lines(tally, &takings, context->options->on,
						   request->supplier, context->event)) < 0)
		return EXIT_USAGE;
	if (request->format == 'w')
		stock_write_html(stdout, context->event);
	else if (!print_sheet(request, stock_columns))
		return EXIT_USAGE;
	if (!request->format) {
		putchar('\n');
		stock_visit_remarks(context->event, print_medium.sentence, stdout);
	}
	point_out(request, sales, &takings);
	/* Whoever may not write to the folder gives the flags each time. */
	r = takings_faults(&takings) || takings_are_foreign(&takings) ? 0 : sales_remember(sales);
	if (r < 0 && r != -EACCES && r != -EROFS && r != -ENOTDIR)
		message_error("the flags cannot be remembered: %s", strerror(-r));
	if (!message_flush())
		return EXIT_USAGE;
	return takings_faults(&takings) ? EXIT_INVALID : EXIT_SUCCESS;
}

int sheets_stock(struct returns_request *request)
{
	CLEANUP(sales_close) struct sales sales = { 0 };
	CLEANUP(tally_freep) struct tally *tally = NULL;
	CLEANUP(closep) int fd = -1;
	unsigned long problems = 0;

	if (!request->sales)
		return message_usage("returns", "stock needs the till's sales, as --sales FILE");
	if (!argument_counts(request->counts) || !argument_statuses(request->statuses))
		return EXIT_USAGE;
	take_table_flags(request, &sales.way);
	sales.way.source.reporter.data = &problems;
	fd = input_file_open(&sales.way.source.reporter);
	if (fd < 0 || !request_open_with_lists(request, &tally) || sales_open(&sales, fd) < 0 ||
	    !load_period(&request->context, &sales.table))
		return EXIT_USAGE;
	return request_check_deliveries(request) ?: report_stock(request, &sales, tally);
}
