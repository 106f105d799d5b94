// SPDX-License-Identifier: MIT
#include <inttypes.h>

#include "cli/flags/decode_context.h"
#include "cli/terminal/table_layout.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "host/event/field.h"
#include "commands.h"

static int help(void)
{
	puts("Usage: pubscan deliveries check [OPTION]... [PATH]\n"
	     "Says which column of a supplier's note is taken for what, how many issues have a recall\n"
	     "date and a price, and the line, cause and remedy of every fault. PATH is a file or a\n"
	     "folder. Without it, checks the one that the settings name, or " DELIVERIES_PATH ".\n"
	     "\n"
	     "  --deliveries PATH  the same as PATH\n"
	     "  --encoding E     of notes that are not Unicode, such as windows-1250\n"
	     "  --columns NAMES  for columns that are not recognised: 'delivered:Ks, recall:Zpět'\n"
	     "  --config FILE    the settings (default: " SETTINGS_PATH ")\n"
	     "\n"
	     "Exit status: 0, 1 if a file, a row or a cell is bad, 2 if nothing can be used.\n"
	     "\n"
	     "Examples:\n"
	     "  pubscan deliveries check\n"
	     "  pubscan deliveries check week51.xlsx");
	return EXIT_SUCCESS;
}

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

static void print_counts(const struct pubscan_event *summary)
{
	static const struct {
		const char *field, *what, *otherwise;
	} counts[] = {
		{ "counted", "a number of copies", "no copy can be found to be one too many" },
		{ "recalled", "a recall date",
		  "they go off sale by the title list, and a running number at once" },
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
	if (pubscan_value_first(field_find(summary, "sums")))
		puts("These add up. If one is a correction or a recall, remove the old note or the count:");
	pubscan_value_foreach(sum, field_find(summary, "sums")) {
		fputs("  ", stdout);
		message_put(stdout, pubscan_value_string(sum));
		putchar('\n');
	}
}

static int check_deliveries(const struct lists_overrides *chosen)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *summary = NULL;
	struct pubscan_deliveries *deliveries;
	int r;

	if (pubscan_deliveries_load(&deliveries, chosen->deliveries, chosen->encoding,
				    chosen->columns, message_problem, NULL) < 0)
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
	return table_layout_conclude(summary, chosen->deliveries, field_number(summary, "issues"),
				     "issue");
}

int cmd_deliveries(int argc, char **argv)
{
	static const struct option options[] = {
		{ "deliveries", required_argument, NULL, FLAG_DELIVERIES },
		{ "encoding", required_argument, NULL, FLAG_ENCODING },
		{ "columns", required_argument, NULL, FLAG_COLUMNS },
		{ "config", required_argument, NULL, FLAG_CONFIG },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	CLEANUP(context_close) struct decode_context context = { 0 };
	struct lists_overrides chosen;
	int option;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1)
		if (!context_take_flag(&context, option))
			return option == 'h' ? help() : message_bad_option(option, argv);
	chosen = context_overrides(&context);
	if (optind == argc || strcmp(argv[optind], "check") != 0 ||
	    argc - optind > (chosen.deliveries ? 1 : 2))
		return message_usage("deliveries", "write 'pubscan deliveries check PATH'");
	if (context_open_settings(&context) != EXIT_SUCCESS)
		return EXIT_USAGE;
	chosen.deliveries = chosen.deliveries ?: argv[optind + 1];
	chosen = lists_choose(context.settings, &chosen);
	return check_deliveries(&chosen);
}
