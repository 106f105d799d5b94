// SPDX-License-Identifier: MIT
#include <string.h>

#include "cli/flags/decode_context.h"
#include "cli/terminal/faults.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/titles/layers.h"
#include "host/event/field.h"
#include "host/settings/file.h"
#include "commands.h"

static int help(void)
{
	puts("Usage: pubscan check [OPTION]...\n"
	     "Finds every fault of the settings, their drop-ins and the lists that they name.\n"
	     "It needs no daemon, scanner or root, and changes no file.\n"
	     "\n"
	     "  --config FILE    the settings, with FILE.d/*.conf (default: " SETTINGS_PATH ")\n"
	     "  --json           a line for each fault, with file, line, cause and remedy\n"
	     "\n"
	     "For lists that are not yet where the settings say:\n"
	     "  --titles PATH    a title list or a folder of them; may be repeated\n"
	     "  --deliveries PATH  suppliers' notes\n"
	     "  --ranges FILE    the ISBN ranges\n"
	     "\n"
	     "Exit status: 0, or 1 if there is a fault.\n"
	     "\n"
	     "Example:\n"
	     "  pubscan check --config files/pubscan.conf --titles files/titles.d");
	return EXIT_SUCCESS;
}

static void print_path(const char *path)
{
	fputs("  ", stdout);
	message_put(stdout, path);
	putchar('\n');
}

/* A slip in a column's name is no fault, since any column may be passed on. */
static void print_title_list(const struct title_list *list)
{
	print_path(list->path);
	pubscan_value_foreach(column, field_find(list->layout, "columns")) {
		if (*record_text(column, "taken_for") || !*record_text(column, "name"))
			continue;
		fputs("    only passed on, as extra: ", stdout);
		message_put(stdout, record_text(column, "name"));
		putchar('\n');
	}
}

static void print_list(const struct lists *lists, enum list_kind kind, const char *name)
{
	char text[KEY_HASH_TEXT_SIZE];
	size_t count;
	u64 hash;

	if (lists_measure(lists, kind, &count, &hash))
		printf("%s: %zu, hash %s\n", name, count, key_hash_text(hash, text));
}

static void print_summary(const struct settings_texts *texts, const struct decode_context *context,
			  unsigned long faults)
{
	const struct lists *lists = &context->lists;
	char text[KEY_HASH_TEXT_SIZE];

	printf("%sSettings: hash %s\n", faults ? "\n" : "",
	       key_hash_text(context->settings->hash, text));
	for (struct settings_text file = { 0 }; settings_texts_next(texts, &file);)
		print_path(file.path);
	print_list(lists, LIST_TITLES, "Titles");
	for (size_t i = 0; lists->titles && i < lists->titles->n_lists; i++)
		print_title_list(&lists->titles->lists[i]);
	print_list(lists, LIST_DELIVERIES, "Delivered issues");
	print_list(lists, LIST_RANGES, "ISBN ranges");
	if (faults)
		printf("%lu fault%s.\n", faults, faults == 1 ? "" : "s");
	else
		puts("No faults.");
	if (context->settings->is_partial)
		puts("A daemon would not take these settings, and would go on with its former ones.");
}

static int check_files(struct decode_context *context)
{
	struct fault_list faults = { context->json, stdout, .remedy = FAULT_REMEDY };
	struct settings_reporter reporter = { fault_list_report, fault_list_note, &faults };
	CLEANUP(settings_texts_clear) struct settings_texts texts = { 0 };
	struct lists_overrides flags = context_overrides(context);
	unsigned int kinds = LIST_ALL;

	if (settings_examine(&context->settings, &texts, context_flag(context, FLAG_CONFIG),
			     &reporter) < 0) {
		message_error("out of memory");
		return EXIT_USAGE;
	}
	faults.remedy = FAULT_REMEDY
		", or if it is not in place yet, give --titles, --deliveries or --ranges";
	lists_read(&context->lists, &kinds,
		   &(struct lists_source){ context->settings, &flags, fault_list_report, &faults,
					   .minds_empty = true, .is_trial = true });
	if (context->lists.titles && !context->lists.titles->n_lists)
		fault_list_note(&faults, context->lists.titles_origin.path, 0,
				"the folder has no title list",
				"add one, unless no titles are wanted");
	if (!context->json)
		print_summary(&texts, context, faults.count);
	return faults.count ? EXIT_INVALID : EXIT_SUCCESS;
}

int cmd_check(int argc, char **argv)
{
	static const struct option options[] = {
		{ "config", required_argument, NULL, FLAG_CONFIG },
		{ "json", no_argument, NULL, FLAG_JSON },
		{ "titles", required_argument, NULL, FLAG_TITLES },
		{ "deliveries", required_argument, NULL, FLAG_DELIVERIES },
		{ "ranges", required_argument, NULL, FLAG_RANGES },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	CLEANUP(context_close) struct decode_context context = { 0 };
	int option;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1)
		if (!context_take_flag(&context, option))
			return option == 'h' ? help() : message_bad_option(option, argv);
	return optind < argc ? message_extra_argument(argv) : check_files(&context);
}
