// SPDX-License-Identifier: MIT
#include <getopt.h>
#include <string.h>

#include "cli/terminal/exit_status.h"
#include "cli/terminal/message.h"
#include "host/settings/file.h"
#include "host/settings/settings.h"
#include "commands.h"

static int help(void)
{
	puts("Usage: pubscan titles check [OPTION]... [FILE]\n"
	     "Gives the line, cause and remedy for every bad row of a title list. With no FILE,\n"
	     "checks the one that the settings name, or " TITLES_PATH ".\n"
	     "\n"
	     "  --encoding E     of a list that is not Unicode, such as windows-1250\n"
	     "  --config FILE    the settings (default: " SETTINGS_PATH ")\n"
	     "\n"
	     "Exit status: 0, 1 if a row is bad, 2 if the list cannot be used at all.\n"
	     "\n"
	     "Examples:\n"
	     "  pubscan titles check titles.csv\n"
	     "  pubscan titles check --encoding windows-1251 export.csv");
	return EXIT_SUCCESS;
}

static int check_list(const char *path, const char *encoding)
{
	struct pubscan_titles *titles;
	size_t good, bad;

	if (pubscan_titles_load(&titles, path, encoding, message_problem, NULL) < 0)
		return EXIT_USAGE;
	good = pubscan_titles_count(titles);
	bad = pubscan_titles_rejected(titles);
	if (pubscan_titles_undated(titles))
		message_error(
			"ISSNs with no periodicity, and so no dates: %zu; is that column there, and spelt right?",
			pubscan_titles_undated(titles));
	pubscan_titles_free(titles);
	message_put(stdout, path);
	printf(": %zu title%s, %zu bad row%s\n", good, good == 1 ? "" : "s", bad,
	       bad == 1 ? "" : "s");
	return bad ? EXIT_INVALID : EXIT_SUCCESS;
}

int cmd_titles(int argc, char **argv)
{
	static const struct option options[] = {
		{ "encoding", required_argument, NULL, 'e' },
		{ "config", required_argument, NULL, 'c' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	CLEANUP(settings_freep) struct settings *settings = NULL;
	const char *encoding = NULL, *config = NULL;
	int option;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (option == 'h')
			return help();
		if (option == 'e')
			encoding = optarg;
		else if (option == 'c')
			config = optarg;
		else
			return message_bad_option(option, argv);
	}
	if (optind == argc || strcmp(argv[optind], "check") != 0 || argc - optind > 2)
		return message_usage("titles", "write 'pubscan titles check FILE'");
	if (settings_load(&settings, config, message_problem, NULL) < 0)
		return EXIT_USAGE;
	if (!encoding && *settings->encoding)
		encoding = settings->encoding;
	return check_list(argv[optind + 1]	    ?:
				  *settings->titles ? settings->titles :
						      TITLES_PATH,
			  encoding);
}
