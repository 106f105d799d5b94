// SPDX-License-Identifier: MIT
#include <getopt.h>

#include "cli/commands/commands.h"
#include "client/calls.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "host/settings/settings.h"
#include "checks.h"

static int help(void)
{
	puts("Usage: pubscan doctor [OPTION]...\n"
	     "Checks the settings, the module, the daemon and each scanner, and gives the remedy\n"
	     "for each problem. The exit status is 1 if there is one.\n"
	     "\n"
	     "  --config FILE    the settings (default: " SETTINGS_PATH ")\n" CLIENT_SESSION_HELP
	     "\n"
	     "Example:\n"
	     "  pubscan doctor");
	return EXIT_SUCCESS;
}

int cmd_doctor(int argc, char **argv)
{
	static const struct option options[] = {
		{ "config", required_argument, NULL, 'c' },
		{ "session", no_argument, NULL, 'u' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	struct checkup checkup = { 0 };
	const char *config = NULL;
	bool session = false;
	int option;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (option == 'c')
			config = optarg;
		else if (option == 'u')
			session = true;
		else
			return option == 'h' ? help() : message_bad_option(option, argv);
	}
	if (optind < argc)
		return message_extra_argument(argv);
	check_files(&checkup, config);
	/* First, since asking starts the daemon, and that loads the module. */
	check_daemon(&checkup, session);
	check_unlisted_devices(&checkup);
	check_module(&checkup);
	settings_free(checkup.settings);
	if (checkup.problems)
		printf("\n%u problem%s.\n", checkup.problems, checkup.problems == 1 ? "" : "s");
	else
		puts("\nNo problems.");
	return checkup.problems ? EXIT_INVALID : EXIT_SUCCESS;
}
