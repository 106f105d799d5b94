// SPDX-License-Identifier: MIT
#include <string.h>

#include "cli/commands/commands.h"
#include "cli/flags/argument.h"
#include "cli/flags/decode_context.h"
#include "client/calls.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "host/settings/file.h"
#include "check.h"
#include "history_source.h"
#include "suggest.h"

static int help(void)
{
	puts("Usage: pubscan titles check [OPTION]... [PATH]\n"
	     "   or: pubscan titles suggest [OPTION]... [HISTORY]\n"
	     "check says which column of a title list is taken for what, how many titles it dates\n"
	     "and prices, and the line, cause and remedy of every fault. PATH may be a folder of\n"
	     "lists. With none, it checks what the settings name, or " TITLES_PATH ".\n"
	     "\n"
	     "suggest prints a title list that it works out from past sales. HISTORY is a table with\n"
	     "the columns date and barcode, or the lines of 'pubscan monitor --json'; - is standard\n"
	     "input. With no HISTORY, it uses what the daemon has seen.\n"
	     "\n"
	     "  --json           for check: a line for each fault, and a last one with the counts\n"
	     "  --encoding E     of a file that is not Unicode, such as windows-1250\n"
	     "  --columns NAMES  for columns that are not recognised: 'title:Name, code:Nr.'\n"
	     "  --sheet NAME     of a workbook\n"
	     "  --dates ORDER    for suggest: day-first or month-first, as 04/12/2026 does not show\n"
	     "  --counts STYLE   for suggest: decimal or thousands, for a count such as 1.000\n"
	     "  --statuses WORDS  for suggest: what the statuses mean: 'cancelled:X, sale:Open'\n"
	     "  --profile P      for suggest: whose add-on rules apply\n" CLIENT_SESSION_HELP
	     "  --config FILE    the settings (default: " SETTINGS_PATH ")\n"
	     "\n"
	     "Exit status: 0, 1 if a row or a cell is bad or a list is empty, 2 if no file can be used.\n"
	     "\n"
	     "Examples:\n"
	     "  pubscan titles check titles.xlsx\n"
	     "  pubscan titles check --encoding windows-1251 export.csv\n"
	     "  pubscan titles suggest sales.csv > titles.csv");
	return EXIT_SUCCESS;
}

static int suggest_from(struct table_source source, const char *profile, bool session)
{
	struct history history = { .keep_names = true };
	unsigned long problems = 0;
	int r;

	if (profile && !profile_find(profile)) {
		message_error("--profile cannot be '%s'; use %s", profile, profile_expected);
		return EXIT_USAGE;
	}
	source.reporter.report = message_first_problems;
	source.reporter.data = &problems;
	r = source.reporter.path ? history_from_file(&history, &source) :
				   history_from_daemon(&history, session);
	message_more_problems(problems, "");
	if (*history.doubt)
		message_error("doubt: %s", history.doubt);
	if (r >= 0)
		r = suggest_titles(&history, profile ? profile_find(profile) : NULL);
	sightings_clear(&history.sightings);
	return r < 0 ? EXIT_USAGE : history.bad ? EXIT_INVALID : EXIT_SUCCESS;
}

struct own_flags {
	const char *counts, *statuses;
	bool session;
};

static int run_action(const char *action, const char *path, struct decode_context *context,
		      const struct own_flags *own)
{
	bool session = own->session;
	const char *profile = context_flag(context, FLAG_PROFILE);
	struct lists_overrides flags = context_overrides(context);
	struct table_source source;
	bool check = strcmp(action, "check") == 0;

	if (!check && strcmp(action, "suggest") != 0)
		return message_usage("titles", "use check or suggest, not '%s'", action);
	if (check && (profile || session))
		return message_usage("titles", "--profile and --session are for suggest");
	if (!check && context->json)
		return message_usage("titles", "--json is for check");
	if (check && flags.dates)
		return message_usage("titles", "--dates is for suggest: a title list has no dates");
	if (!check &&
	    (path ? session : flags.encoding || flags.columns || flags.dates || flags.sheet))
		return message_usage(
			"titles",
			"--encoding, --columns, --dates and --sheet need a HISTORY, and --session none");
	if ((check || !path) && (own->counts || own->statuses))
		return message_usage("titles",
				     "--counts and --statuses are for suggest, with a HISTORY");
	if (!argument_counts(own->counts) || !argument_statuses(own->statuses) ||
	    context_open_settings(context) != EXIT_SUCCESS)
		return EXIT_USAGE;
	source = lists_table_source(context->settings, &flags);
	source.reporter = (struct reporter){ path, message_problem, NULL, NULL };
	source.sheet = flags.sheet;
	source.counts = cell_count_style(own->counts ?: "");
	source.statuses = own->statuses;
	if (!check)
		return suggest_from(source, flag_or_setting(profile, context->settings->profile),
				    session);
	if (!path) {
		flags = lists_choose(context->settings, &flags);
		path = flags.titles;
		source.sheet = flags.sheet;
	}
	return check_titles(path, source, context->json);
}

int cmd_titles(int argc, char **argv)
{
	static const struct option options[] = {
		{ "json", no_argument, NULL, FLAG_JSON },
		{ "encoding", required_argument, NULL, FLAG_ENCODING },
		{ "columns", required_argument, NULL, FLAG_COLUMNS },
		{ "dates", required_argument, NULL, FLAG_DATES },
		{ "sheet", required_argument, NULL, FLAG_SHEET },
		{ "profile", required_argument, NULL, FLAG_PROFILE },
		{ "config", required_argument, NULL, FLAG_CONFIG },
		{ "counts", required_argument, NULL, 'c' },
		{ "statuses", required_argument, NULL, 't' },
		{ "session", no_argument, NULL, 'u' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	CLEANUP(context_close) struct decode_context flags = { 0 };
	struct own_flags own = { 0 };
	int option;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (option == 'u')
			own.session = true;
		else if (option == 'c')
			own.counts = optarg;
		else if (option == 't')
			own.statuses = optarg;
		else if (!context_take_flag(&flags, option))
			return option == 'h' ? help() : message_bad_option(option, argv);
	}
	if (optind == argc || argc - optind > 2)
		return message_usage(
			"titles",
			"write 'pubscan titles check FILE' or 'pubscan titles suggest HISTORY'");
	return run_action(argv[optind], argv[optind + 1], &flags, &own);
}
