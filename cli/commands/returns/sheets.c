// SPDX-License-Identifier: MIT
#include "sheets.h"

#include <fcntl.h>

#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/common/event.h"
#include "core/common/input_file.h"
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
static struct table_source take_table_flags(struct returns_request *request)
{
	static const enum decode_flag own[] = { FLAG_ENCODING, FLAG_COLUMNS, FLAG_DATES,
						FLAG_SHEET };
	struct lists_overrides flags = context_overrides(&request->context);
	struct table_source source = lists_table_source(request->context.settings, &flags);

	source.sheet = flags.sheet;
	source.reporter.path = strcmp(request->sales, "-") == 0 ? "/dev/stdin" : request->sales;
	source.reporter.report = message_first_problems;
	for (size_t i = 0; i < ARRAY_SIZE(own); i++)
		request->context.values[own[i] - FLAG_JSON] = NULL;
	return source;
}

/* A large folder is loaded for the days of the sales. */
static bool load_period(struct decode_context *context, const struct table_source *sales, int fd)
{
	if (!context->lists.deliveries || !context->lists.deliveries->from)
		return true;
	takings_find_days(sales, fd, &context->since, &context->until);
	lists_clear(&context->lists);
	return context_load_lists(context) == EXIT_SUCCESS;
}

int sheets_stock(struct returns_request *request)
{
	struct decode_context *context = &request->context;
	CLEANUP(takings_clear) struct takings takings = { 0 };
	CLEANUP(tally_freep) struct tally *tally = NULL;
	CLEANUP(closep) int fd = -1;
	struct table_source source;
	unsigned long problems = 0;
	int r;

	if (!request->sales)
		return message_usage("returns", "stock needs the till's sales, as --sales FILE");
	source = take_table_flags(request);
	source.reporter.data = &problems;
	fd = input_file_open(&source.reporter);
	if (fd < 0 || !request_open_with_lists(request, &tally) ||
	    !load_period(context, &source, fd))
		return EXIT_USAGE;
	r = request_check_deliveries(request);
	if (r)
		return r;
	takings.options = *context->options;
	r = takings_read(&takings, &source, fcntl(fd, F_DUPFD_CLOEXEC, 0));
	message_more_problems(problems, "");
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
	if (takings.bad)
		message_error(_("a sale that cannot be read shows as a missing copy"));
	return !message_flush() ? EXIT_USAGE : takings.bad ? EXIT_INVALID : EXIT_SUCCESS;
}
