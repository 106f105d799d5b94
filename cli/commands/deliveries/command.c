// SPDX-License-Identifier: MIT
#include <signal.h>
#include <string.h>

#include "cli/commands/commands.h"
#include "cli/flags/decode_context.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/common/text.h"
#include "actions.h"

static int help(void)
{
	puts("Usage: pubscan deliveries add FILE      take a supplier's note in\n"
	     "   or: pubscan deliveries list          the notes in the folder\n"
	     "   or: pubscan deliveries remove NOTE   take one out again\n"
	     "   or: pubscan deliveries check [PATH]  what is read from a file or the folder, and each fault\n"
	     "add shows what it understood, asks what is open, and remembers the answers for that header.\n"
	     "\n"
	     "  --supplier NAME  for the rows that name none\n"
	     "  --kind KIND      delivery or recall; shortage for a credit note whose copies never came\n"
	     "  --date DATE      the day on sale or of the recall, for the rows that have none\n"
	     "  --deadline DATE  the last day for returns, for the rows that have none\n"
	     "  --currency CODE  for the rows that name none, such as VND\n"
	     "  --counts STYLE   decimal or thousands, for a count such as 1.000\n"
	     "  --replaces NOTE  the note that this one corrects\n"
	     "  --repeats WHAT   add or skip: for rows with the issue and day of another\n"
	     "  --yes            ask nothing; an open question is an error\n"
	     "  --json           for add and list: one JSON object a note\n"
	     "  --dates ORDER    day-first or month-first, for dates such as 04/12/2026\n"
	     "  --sheet NAME     of a workbook\n"
	     "  --encoding E     of notes that are not Unicode, such as windows-1250\n"
	     "  --columns NAMES  for columns that are not recognised: 'delivered:Ks, recall:Zpět'\n"
	     "  --deliveries PATH  the folder (default: " DELIVERIES_PATH ")\n"
	     "  --config FILE    the settings (default: " SETTINGS_PATH ")\n"
	     "\n"
	     "Exit status: 0; 1 if a file, a row or a cell is bad; 2 if nothing can be used or added.\n"
	     "\n"
	     "Examples:\n"
	     "  pubscan deliveries add week51.xls\n"
	     "  pubscan deliveries add recall.csv --supplier 'City News' --kind recall --date 14.12.2026 --yes\n"
	     "  pubscan deliveries check");
	return EXIT_SUCCESS;
}

static const struct option options[] = {
	{ "supplier", required_argument, NULL, 's' },
	{ "kind", required_argument, NULL, 'k' },
	{ "date", required_argument, NULL, 'd' },
	{ "replaces", required_argument, NULL, 'r' },
	{ "repeats", required_argument, NULL, 'p' },
	{ "deadline", required_argument, NULL, 'l' },
	{ "currency", required_argument, NULL, 'c' },
	{ "counts", required_argument, NULL, 'n' },
	{ "yes", no_argument, NULL, 'y' },
	{ "json", no_argument, NULL, FLAG_JSON },
	{ "sheet", required_argument, NULL, FLAG_SHEET },
	{ "dates", required_argument, NULL, FLAG_DATES },
	{ "encoding", required_argument, NULL, FLAG_ENCODING },
	{ "columns", required_argument, NULL, FLAG_COLUMNS },
	{ "deliveries", required_argument, NULL, FLAG_DELIVERIES },
	{ "config", required_argument, NULL, FLAG_CONFIG },
	{ "help", no_argument, NULL, 'h' },
	{ 0 },
};

static const struct action {
	const char *name;
	int (*run)(struct deliveries_request *request);
	int least_words, most_words;
	/* The options that it takes, besides the last three; NULL for all. */
	const char *flags;
} actions[] = {
	{ "add", add_note, 1, 1, NULL },
	{ "list", list_notes, 0, 0, "json dates encoding columns" },
	{ "remove", remove_note, 1, 1, "" },
	{ "check", check_deliveries, 0, 1, "sheet dates encoding columns" },
};

/* @given has a bit for each of the options. */
static int run_action(struct deliveries_request *request, unsigned int given, char **words,
		      int count)
{
	struct lists_overrides flags = context_overrides(&request->context);
	const struct action *action = actions;

	while (count && action < actions + ARRAY_SIZE(actions) && strcmp(action->name, *words) != 0)
		action++;
	if (!count || action == actions + ARRAY_SIZE(actions) || count - 1 < action->least_words ||
	    count - 1 >
		    action->most_words - (!action->least_words && count > 1 && flags.deliveries))
		return message_usage("deliveries",
				     "write add FILE, list, remove NOTE or check [PATH]");
	for (size_t i = 0; action->flags && options[i].val != FLAG_DELIVERIES; i++)
		if (given >> i & 1 && !text_word_in(options[i].name, action->flags))
			return message_usage("deliveries", "--%s is not for %s", options[i].name,
					     action->name);
	if (context_open_settings(&request->context) || context_make_options(&request->context))
		return EXIT_USAGE;
	request->word = words[1];
	request->folder = lists_choose(request->context.settings, &flags).deliveries;
	request->source = lists_table_source(request->context.settings, &flags);
	request->source.reporter.report = message_problem;
	signal(SIGXFSZ, SIG_IGN);
	return action->run(request);
}

int cmd_deliveries(int argc, char **argv)
{
	struct deliveries_request request = { 0 };
	const char **texts[] = { &request.supplier, &request.kind,    &request.date,
				 &request.replaces, &request.repeats, &request.deadline,
				 &request.currency, &request.counts };
	unsigned int given = 0;
	int option, index, status;

	while ((option = getopt_long(argc, argv, ":h", options, &index)) != -1) {
		if (option == 'h' || option == '?' || option == ':')
			return option == 'h' ? help() : message_bad_option(option, argv);
		given |= 1U << index;
		context_take_flag(&request.context, option);
		request.yes |= option == 'y';
		if ((size_t)index < ARRAY_SIZE(texts))
			*texts[index] = optarg;
	}
	status = run_action(&request, given, argv + optind, argc - optind);
	context_close(&request.context);
	return status;
}
