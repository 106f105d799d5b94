// SPDX-License-Identifier: MIT
#include <inttypes.h>
#include <string.h>

#include "cli/terminal/table_layout.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/deliveries/load.h"
#include "host/event/field.h"
#include "actions.h"

static const char *name_of(const struct pubscan_value *record, const char *field)
{
	return pubscan_value_string(pubscan_value_find(record, field));
}

static bool have_same_columns(const struct pubscan_value *one, const struct pubscan_value *other)
{
	one = pubscan_value_first(pubscan_value_find(one, "columns"));
	other = pubscan_value_first(pubscan_value_find(other, "columns"));
	for (; one && other; one = pubscan_value_next(one), other = pubscan_value_next(other))
		if (strcmp(name_of(one, "name"), name_of(other, "name")) != 0)
			return false;
	return !one && !other;
}

/* A supplier's notes all look alike, so each header is shown once. */
static bool print_layouts(const struct pubscan_value *files)
{
	pubscan_value_foreach(file, files) {
		const struct pubscan_value *first = pubscan_value_first(files);

		while (!have_same_columns(first, file))
			first = pubscan_value_next(first);
		if (first != file)
			continue;
		if (pubscan_value_next(pubscan_value_first(files))) {
			message_put(stdout, name_of(file, "file"));
			puts(", and any with the same header:");
		}
		if (!table_layout_print(file, "nothing"))
			return false;
		putchar('\n');
	}
	return true;
}

static void print_list(const struct pubscan_event *summary, const char *field, const char *caption)
{
	if (pubscan_value_first(field_find(summary, field)))
		puts(caption);
	pubscan_value_foreach(text, field_find(summary, field)) {
		fputs("  ", stdout);
		message_put(stdout, pubscan_value_string(text));
		putchar('\n');
	}
}

static void print_counts(const struct pubscan_event *summary)
{
	static const struct {
		const char *field, *what, *otherwise;
	} counts[] = {
		{ "counted", "a number of copies", "no copy can be found to be one too many" },
		{ "recalled", "a recall date",
		  "they go off sale by the title list, and a running number never" },
		{ "with_deadline", "a deadline", NULL },
		{ "priced", "a cover price", NULL },
		{ "net_priced", "a net price or a discount", "their credit is the cover price" },
	};
	int64_t issues = field_number(summary, "issues");

	for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
		int64_t count = field_number(summary, counts[i].field);

		printf("%" PRId64 " of %" PRId64 " have %s", count, issues, counts[i].what);
		if (count < issues && counts[i].otherwise)
			printf("; without one, %s", counts[i].otherwise);
		puts(".");
	}
	print_list(summary, "sums", "These add up. If one is a correction, remove the old note:");
	print_list(summary, "doubts", "These are in doubt, the latest first:");
}

int check_deliveries(struct deliveries_request *request)
{
	const char *path = request->word ?: request->folder;
	CLEANUP(pubscan_event_freep) struct pubscan_event *summary = NULL;
	struct pubscan_deliveries *deliveries;
	int r;

	request->source.reporter.path = path;
	request->source.sheet = context_flag(&request->context, FLAG_SHEET);
	if (deliveries_load(&deliveries, &request->source, NULL) < 0)
		return EXIT_USAGE;
	r = pubscan_event_new(&summary) ?: pubscan_deliveries_describe(deliveries, summary);
	pubscan_deliveries_free(deliveries);
	if (r < 0)
		message_error("%s", strerror(-r));
	if (r < 0 || !print_layouts(field_find(summary, "files")))
		return EXIT_USAGE;
	if (field_number(summary, "issues"))
		print_counts(summary);
	else
		message_error("there are no deliveries here, so this will do nothing");
	return table_layout_conclude(summary, path, field_number(summary, "issues"), "issue");
}
