// SPDX-License-Identifier: MIT
#include <getopt.h>
#include <string.h>

#include "cli/flags/argument.h"
#include "cli/terminal/print.h"
#include "client/calls.h"
#include "client/feed.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "host/settings/lists.h"
#include "commands.h"

static int help(void)
{
	puts("Usage: pubscan monitor [OPTION]...\n"
	     "Prints each scan as it comes. If the daemon restarts, it catches up by itself.\n"
	     "\n"
	     "  --json           one JSON object a line, for programs\n"
	     "  --claim          claim the scanners: they type nothing, and no one else listens\n"
	     "  --scanner ID     only this scanner, of those in 'pubscan list'\n"
	     "  --count N        end after N scans\n"
	     "  --after CURSOR   start with the backlog after this cursor or seq; 0 for all\n" CLIENT_SESSION_HELP
	     "\n"
	     "Examples:\n"
	     "  pubscan monitor\n"
	     "  pubscan monitor --json --claim --count 1");
	return EXIT_SUCCESS;
}

static int print_scans(const struct feed_options *options, bool json, uint64_t count)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	CLEANUP(feed_closep) struct feed *feed = NULL;

	if (pubscan_event_new(&event) < 0 || feed_open(&feed, options) < 0)
		return EXIT_USAGE;
	message_error("waiting for scans; Ctrl+C ends");
	for (; count; count--) {
		int r = feed_next(feed, (const int[]){ -1, -1 }, event);

		if (r != FEED_SCAN)
			return r < 0 ? EXIT_USAGE : EXIT_SUCCESS;
		print_event(stdout, event, json);
		if (!message_flush())
			return EXIT_USAGE;
	}
	return EXIT_SUCCESS;
}

static bool take_after(const char *value, struct feed_options *options)
{
	if (feed_parse_cursor(value, options))
		return true;
	message_error("--after cannot be '%s'; use the cursor or the seq of a scan", value);
	return false;
}

int cmd_monitor(int argc, char **argv)
{
	static const struct option options[] = {
		{ "json", no_argument, NULL, 'j' },
		{ "session", no_argument, NULL, 'u' },
		{ "claim", no_argument, NULL, 'c' },
		{ "scanner", required_argument, NULL, 's' },
		{ "count", required_argument, NULL, 'n' },
		{ "after", required_argument, NULL, 'a' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	struct feed_options feed = { 0 };
	uint64_t count = UINT64_MAX;
	bool json = false;
	int option;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		switch (option) {
		case 'j':
			json = true;
			break;
		case 'u':
			feed.session = true;
			break;
		case 'c':
			feed.claim = true;
			break;
		case 's':
			feed.scanner = optarg;
			break;
		case 'n':
			if (!argument_number("count", optarg, 1, INT64_MAX, &count))
				return EXIT_USAGE;
			break;
		case 'a':
			if (!take_after(optarg, &feed))
				return EXIT_USAGE;
			break;
		default:
			return option == 'h' ? help() : message_bad_option(option, argv);
		}
	}
	return optind < argc ? message_extra_argument(argv) : print_scans(&feed, json, count);
}
