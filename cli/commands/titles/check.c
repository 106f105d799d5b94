// SPDX-License-Identifier: MIT
#include "check.h"

#include <inttypes.h>

#include "cli/terminal/table_layout.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/titles/load.h"
#include "host/event/field.h"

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

int check_titles(const struct table_source *source)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *summary = NULL;
	const char *path = source->reporter.path;
	struct pubscan_titles *titles;
	int r;

	if (titles_load(&titles, source) < 0)
		return EXIT_USAGE;
	r = pubscan_event_new(&summary) ?: pubscan_titles_describe(titles, summary);
	pubscan_titles_free(titles);
	if (r < 0)
		message_error("%s", strerror(-r));
	if (r < 0 || !table_layout_print(pubscan_event_root(summary), "extra"))
		return EXIT_USAGE;
	print_counts(summary);
	return table_layout_conclude(summary, path, field_number(summary, "titles"), "title");
}
