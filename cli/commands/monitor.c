// SPDX-License-Identifier: MIT
#include <getopt.h>
#include <string.h>

#include "cli/flags/argument.h"
#include "cli/terminal/print.h"
#include "client/calls.h"
#include "client/feed.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/json.h"
#include "client/terminal/message.h"
#include "core/common/event.h"
#include "host/event/field.h"
#include "commands.h"

static int help(void)
{
	puts("Usage: pubscan monitor [OPTION]...\n"
	     "Prints each scan as it comes. If the daemon restarts, it catches up by itself.\n"
	     "\n"
	     "  --json           one JSON object a line, for programs\n"
	     "  --claim          claim the scanners: they type nothing, and no one else listens\n"
	     "  --all            for root: also the publications under a claim, and never a card\n"
	     "  --scanner ID     only this scanner, of those in 'pubscan list'\n"
	     "  --count N        end after N scans\n"
	     "  --after CURSOR   start with the backlog after this cursor or seq; 0 for all\n"
	     "  --cursor-file FILE  go on after the last scan that was printed with this file\n"
	     "  --status         also print the state, and wait for a daemon or scanner that is away\n" CLIENT_SESSION_HELP
	     "\n"
	     "Examples:\n"
	     "  pubscan monitor\n"
	     "  pubscan monitor --json --claim --status --cursor-file till.cursor");
	return EXIT_SUCCESS;
}

/**
 * struct monitor - one run
 * @count: how many scans are still to be printed
 * @shown: the state that was printed last
 */
struct monitor {
	bool json, wants_status;
	uint64_t count;
	struct feed *feed;
	struct pubscan_event *shown;
};

static void print_status(struct monitor *monitor)
{
	const char *state = field_text(monitor->feed->status, "state");
	bool missed = monitor->feed->has_missed;

	monitor->feed->has_changed = monitor->feed->has_missed = false;
	if (!missed && field_equals(monitor->shown, "state", state))
		return;
	pubscan_event_clear(monitor->shown);
	event_put(monitor->shown, "state", state);
	pubscan_event_add_integer(monitor->shown, "missed", missed);
	if (monitor->json)
		print_json_with_flags(stdout, monitor->shown, (const char *[]){ "missed", NULL });
	else
		printf("state: %s%s\n", state, missed ? ", and scans may have been missed" : "");
}

static int print_scans(struct monitor *monitor)
{
	struct feed *feed = monitor->feed;

	while (monitor->count) {
		int r = feed_next(feed, (const int[]){ -1, -1 });

		if (r == FEED_STATUS) {
			print_status(monitor);
		} else if (r == FEED_SCAN) {
			print_event(stdout, feed_take(feed), monitor->json);
			monitor->count--;
		} else {
			return r < 0 ? EXIT_USAGE : EXIT_SUCCESS;
		}
		/* No waiting mends a lack of permission. */
		if (!message_flush() ||
		    (r == FEED_STATUS && field_equals(feed->status, "state", "refused")))
			return EXIT_USAGE;
	}
	/* Asking for the next scan is what saves the place of the last. */
	feed_poll(feed);
	return feed->error ? EXIT_USAGE : EXIT_SUCCESS;
}

static int run(struct monitor *monitor, struct feed_options *options)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *shown = NULL;
	CLEANUP(feed_closep) struct feed *feed = NULL;

	options->is_patient = monitor->wants_status;
	if (pubscan_event_new(&shown) < 0 || feed_open(&feed, options) < 0)
		return EXIT_USAGE;
	feed->stops_at_status = monitor->wants_status;
	monitor->feed = feed;
	monitor->shown = shown;
	message_error("waiting for scans; Ctrl+C ends");
	return print_scans(monitor);
}

int cmd_monitor(int argc, char **argv)
{
	static const struct option options[] = {
		{ "json", no_argument, NULL, 'j' },
		{ "session", no_argument, NULL, 'u' },
		{ "claim", no_argument, NULL, 'c' },
		{ "all", no_argument, NULL, 'l' },
		{ "scanner", required_argument, NULL, 's' },
		{ "count", required_argument, NULL, 'n' },
		{ "after", required_argument, NULL, 'a' },
		{ "cursor-file", required_argument, NULL, 'f' },
		{ "status", no_argument, NULL, 't' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	struct feed_options feed = { 0 };
	struct monitor monitor = { .count = UINT64_MAX };
	int option;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		switch (option) {
		case 'j':
			monitor.json = true;
			break;
		case 't':
			monitor.wants_status = true;
			break;
		case 'u':
			feed.session = true;
			break;
		case 'c':
			feed.claim = true;
			break;
		case 'l':
			feed.all = true;
			break;
		case 's':
			feed.scanner = optarg;
			break;
		case 'n':
			if (!argument_number("count", optarg, 1, INT64_MAX, &monitor.count))
				return EXIT_USAGE;
			break;
		case 'a':
			feed.after = optarg;
			break;
		case 'f':
			feed.cursor_file = optarg;
			break;
		default:
			return option == 'h' ? help() : message_bad_option(option, argv);
		}
	}
	if (feed.all && feed.claim)
		return message_usage("monitor", "--all only listens, so it cannot --claim");
	return optind < argc ? message_extra_argument(argv) : run(&monitor, &feed);
}
