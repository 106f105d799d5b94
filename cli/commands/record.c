// SPDX-License-Identifier: MIT
#include <errno.h>
#include <getopt.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/flags/argument.h"
#include "cli/recording/recorder.h"
#include "cli/recording/relay.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "client/terminal/terminal.h"
#include "host/device/port.h"
#include "host/settings/file.h"
#include "host/settings/match.h"
#include "commands.h"

struct search {
	const struct settings *settings;
	const char *id;
	struct device found;
	unsigned int count;
};

static int help(void)
{
	puts("Usage: pubscan record [OPTION]... [DEVICE]\n"
	     "Writes what a scanner sends, with its timing, for 'pubscan replay'. Ctrl+C ends.\n"
	     "DEVICE is an id from 'pubscan list', or an event, hidraw or tty node. With one known\n"
	     "scanner it can be left out.\n"
	     "\n"
	     "  -o FILE          write to this new file, not to standard output\n"
	     "  --speed N        of a serial port, in place of its setting\n"
	     "  --config FILE    the settings (default: " SETTINGS_PATH ")\n"
	     "\n"
	     "Examples:\n"
	     "  sudo pubscan record > scan.txt\n"
	     "  sudo pubscan record --speed 115200 /dev/ttyUSB0 > scan.txt");
	return EXIT_SUCCESS;
}

static void count_if_wanted(void *data, const struct device *device)
{
	struct search *search = data;
	const struct scanner_settings *settings = match_settings(device, search->settings);
	char id[SCANNER_ID_MAX + 1];

	if (!settings)
		return;
	match_id(device, settings, 0, id);
	if (!search->id || strcmp(search->id, id) == 0) {
		search->found = *device;
		search->count++;
	}
}

static bool find_device(struct search *search)
{
	CLEANUP(udev_unrefp) struct udev *udev = udev_new();
	int r;

	if (search->id && strchr(search->id, '/')) {
		r = device_describe_node(&search->found, udev, search->id);
		if (r < 0)
			message_error("%s: %s", search->id, port_strerror(r));
		return r >= 0;
	}
	device_enumerate(udev, count_if_wanted, search);
	if (search->count != 1)
		message_usage("record", search->count ? "there are several scanners: name one" :
							"no such scanner is known: name its node");
	return search->count == 1;
}

static int record_until_interrupted(struct recorder recorder, const struct line_settings *line,
				    int held)
{
	CLEANUP(relay_stop) struct relay relay = { 0 };
	struct pollfd fds[] = { { recorder.fd, POLLIN, 0 }, { held, POLLIN, 0 } };

	if (recorder.device->transport == PUBSCAN_TRANSPORT_SERIAL)
		TRY(port_configure(recorder.fd, line));
	TRY(recorder_begin(&recorder));
	if (recorder.device->transport == PUBSCAN_TRANSPORT_KEYBOARD)
		fds[0].fd = recorder.fd = TRY(relay_start(&relay, recorder.fd));
	message_error("recording %s (%s); Ctrl+C ends", recorder.device->node,
		      recorder.device->name);
	/* The keys that the relay has already are from before the end. */
	while (fflush(recorder.out) == 0 &&
	       (!fds[1].revents || (relay.running && fds[0].revents))) {
		if (poll(fds, ARRAY_SIZE(fds), -1) < 0 && errno != EINTR)
			return -errno;
		if (fds[0].revents && recorder_take(&recorder) < 0)
			break;
	}
	terminal_discard_input();
	return 0;
}

static int open_and_record(const struct device *device, const struct line_settings *line,
			   const char *output)
{
	CLEANUP(terminal_release_signals) int held = terminal_hold_signals(INTERRUPT_FINISHES);
	struct port_state port = { 0 };
	struct recorder recorder = { .out = stdout,
				     .device = device,
				     .fd = device_open(device, &port) };
	int r = recorder.fd;

	/* Scans may be patrons' cards. */
	umask(077);
	if (r >= 0 && output && !freopen(output, "wx", stdout)) {
		message_error("cannot create %s: %s", output, strerror(errno));
		device_close(device, recorder.fd, &port);
		return EXIT_USAGE;
	}
	if (r >= 0)
		r = record_until_interrupted(recorder, line, held);
	device_close(device, recorder.fd, &port);
	if (r < 0)
		message_error("cannot record %s: %s%s", device->node, port_strerror(r),
			      r == -EBUSY  ? "; if that is pubscand: systemctl stop pubscand" :
			      r == -EACCES ? "; use sudo" :
					     "");
	return r < 0 ? EXIT_USAGE : EXIT_SUCCESS;
}

int cmd_record(int argc, char **argv)
{
	static const struct option options[] = {
		{ "output", required_argument, NULL, 'o' },
		{ "speed", required_argument, NULL, 's' },
		{ "config", required_argument, NULL, 'c' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	const char *output = NULL, *speed = NULL, *config = NULL;
	CLEANUP(settings_freep) struct settings *settings = NULL;
	struct scanner_settings section;
	struct search search;
	int option;

	while ((option = getopt_long(argc, argv, ":ho:", options, NULL)) != -1) {
		if (option == 'o')
			output = optarg;
		else if (option == 's')
			speed = optarg;
		else if (option == 'c')
			config = optarg;
		else
			return option == 'h' ? help() : message_bad_option(option, argv);
	}
	if (argc - optind > 1)
		return message_usage("record", "give one device");
	if (settings_load(&settings, config, message_problem, NULL) < 0)
		return EXIT_USAGE;
	search = (struct search){ .settings = settings, .id = argv[optind] };
	if (!find_device(&search))
		return EXIT_USAGE;
	section = *(match_section(&search.found, settings) ?: &settings->defaults);
	if (!argument_setting("speed", speed, &section))
		return EXIT_USAGE;
	return open_and_record(&search.found, &section.line, output);
}
