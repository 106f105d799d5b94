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
	     "  --json           a line for each finding, with level, check, text and remedy\n"
	     "  --config FILE    the settings (default: the daemon's, or " SETTINGS_PATH
	     ")\n" CLIENT_SESSION_HELP "\n"
	     "Example:\n"
	     "  pubscan doctor");
	return EXIT_SUCCESS;
}

static int examine(struct checkup *checkup, const char *config, bool session)
{
	if (pubscan_event_new(&checkup->in_force) < 0) {
		message_error("out of memory");
		return EXIT_USAGE;
	}
	checkup_ask_daemon(checkup, session);
	check_files(checkup, config);
	check_daemon(checkup);
	check_unlisted_devices(checkup);
	check_module(checkup);
	settings_free(checkup->settings);
	pubscan_event_free(checkup->in_force);
	sd_bus_error_free(&checkup->error);
	sd_bus_flush_close_unref(checkup->bus);
	if (!checkup->json && checkup->problems)
		printf("\n%u problem%s.\n", checkup->problems, checkup->problems == 1 ? "" : "s");
	else if (!checkup->json)
		puts("\nNo problems.");
	return checkup->problems ? EXIT_INVALID : EXIT_SUCCESS;
}

int cmd_doctor(int argc, char **argv)
{
	static const struct option options[] = {
		{ "config", required_argument, NULL, 'c' },
		{ "json", no_argument, NULL, 'j' },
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
		else if (option == 'j')
			checkup.json = true;
		else if (option == 'u')
			session = true;
		else
			return option == 'h' ? help() : message_bad_option(option, argv);
	}
	return optind < argc ? message_extra_argument(argv) : examine(&checkup, config, session);
}
