// SPDX-License-Identifier: MIT
#include "check.h"

#include <inttypes.h>

#include "cli/terminal/faults.h"
#include "cli/terminal/table_layout.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/json.h"
#include "client/terminal/message.h"
#include "core/titles/load.h"
#include "host/event/field.h"
#include "host/settings/lists.h"

static void print_counts(const struct pubscan_event *summary)
{
	int64_t dated = field_number(summary, "dated"),
		numbered = field_number(summary, "numbered");
	int64_t named = field_number(summary, "named"), priced = field_number(summary, "priced");

	printf("\n%" PRId64 " can be dated, %" PRId64 " numbered, %" PRId64 " named and %" PRId64
	       " priced.\n",
	       dated, numbered, named, priced);
	fflush(stdout);
	if (!dated && !numbered && !named && !priced)
		message_error(
			"this list will do nothing: it gives no title a name, a date or a price; if it has such columns, name them with --columns");
	if (field_number(summary, "undated"))
		message_error(
			"periodicals with no periodicity, and so no dates: %" PRId64
			"; add that column, name it with --columns, or see 'pubscan titles suggest'",
			field_number(summary, "undated"));
}

static bool print_layouts(const struct pubscan_event *summary, bool with_names)
{
	const struct pubscan_value *files = field_find(summary, "files");

	pubscan_value_foreach(file, files) {
		if (with_names) {
			fputs(file == pubscan_value_first(files) ? "" : "\n", stdout);
			message_put(stdout, record_text(file, "file"));
			printf(", with %" PRId64 " of the titles:\n",
			       record_number(file, "titles"));
		}
		if (!table_layout_print(file, "extra"))
			return false;
	}
	return true;
}

static bool print_summary(const struct pubscan_event *summary, const char *paths)
{
	const struct pubscan_value *first = pubscan_value_first(field_find(summary, "files"));

	if (!print_layouts(summary, strcmp(record_text(first, "file"), paths) != 0))
		return false;
	print_counts(summary);
	table_layout_conclude(summary, strchr(paths, '\n') ? "In all" : paths,
			      field_number(summary, "titles"), "title");
	return true;
}

int check_titles(const char *paths, struct table_source source, bool json)
{
	struct fault_list faults = { json, stderr, .remedy = json ? FAULT_REMEDY : NULL };
	CLEANUP(pubscan_event_freep) struct pubscan_event *summary = NULL;
	CLEANUP(pubscan_titles_freep) struct pubscan_titles *titles = NULL;

	source.reporter = (struct reporter){ .report = fault_list_report, .data = &faults };
	if (lists_load_titles(&titles, paths, &source) < 0 || (titles->error && !titles->n_lists))
		return EXIT_USAGE;
	titles_report_empty(titles, fault_list_report, &faults);
	if (pubscan_event_new(&summary) < 0 || pubscan_titles_describe(titles, summary) < 0) {
		message_error("out of memory");
		return EXIT_USAGE;
	}
	pubscan_event_add_integer(summary, "bad_files", (int64_t)titles->bad_files);
	if (json)
		print_json(stdout, summary);
	else if (!print_summary(summary, paths))
		return EXIT_USAGE;
	return faults.count ? EXIT_INVALID : EXIT_SUCCESS;
}
