// SPDX-License-Identifier: MIT
#include <errno.h>
#include <getopt.h>
#include <string.h>
#include <sys/prctl.h>

#include "cli/commands/commands.h"
#include "cli/flags/argument.h"
#include "cli/terminal/advice.h"
#include "client/calls.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "client/terminal/terminal.h"
#include "host/device/input_node.h"
#include "host/device/port.h"
#include "host/settings/file.h"
#include "host/settings/framing.h"
#include "host/settings/match.h"
#include "analyse.h"
#include "section.h"
#include "watch.h"

#define PORTS_MAX 16

struct lesson {
	const char *config, *name, *layout, *speed;
	const char *ports[PORTS_MAX];
	size_t n_ports;
	uint64_t seconds;
	bool yes;

	struct settings *settings;
	struct device device;
	struct finding finding;
};

static int help(void)
{
	puts("Usage: pubscan learn [OPTION]...\n"
	     "Finds a scanner by one scan, and writes its settings. Needs root.\n"
	     "\n"
	     "  --serial TTY     also listen to this serial port; may be repeated\n"
	     "  --speed N        of those ports (default: 9600)\n"
	     "  --layout XKB     the country that the scanner is set to, if you know it\n"
	     "  --name NAME      what to call the scanner\n"
	     "  --timeout N      give up after N seconds (default: 60)\n"
	     "  --yes            write without asking\n"
	     "  --config FILE    the settings (default: " SETTINGS_PATH ")\n"
	     "\n"
	     "Examples:\n"
	     "  sudo pubscan learn\n"
	     "  sudo pubscan learn --serial /dev/ttyUSB0 --name returns");
	return EXIT_SUCCESS;
}

static bool apply_flags(const struct lesson *lesson, struct scanner_settings *settings)
{
	return argument_setting("layout", lesson->layout, settings) &&
	       argument_setting("speed", lesson->speed, settings);
}

static bool judge_burst(void *data, const struct device *device, const struct burst *burst)
{
	struct lesson *lesson = data;
	struct scanner_settings given =
		*(match_section(device, lesson->settings) ?: &lesson->settings->defaults);

	given.line.speed = lesson->settings->defaults.line.speed;
	apply_flags(lesson, &given);
	lesson->device = *device;
	return analyse(burst, device->transport, &given, &lesson->finding);
}

static void say_if_grabbed(const struct device *device)
{
	struct input_facts facts;

	if (input_node_ask(device, &facts) >= 0 && facts.grabbed)
		message_error("%s (%s) could not be heard, as another program has grabbed it; "
			      "'sudo fuser -v %s' names that",
			      device->node, facts.name, device->node);
}

static int find_scanner(struct lesson *lesson)
{
	struct scanner_settings flagged = lesson->settings->defaults;
	CLEANUP(terminal_release_signals) int held = terminal_hold_signals(INTERRUPT_KILLS);
	CLEANUP(watch_closep) struct watch *watch = NULL;
	int r;

	if (!apply_flags(lesson, &flagged))
		return EXIT_USAGE;
	watch = watch_open();
	for (size_t i = 0; watch && i < lesson->n_ports; i++) {
		r = watch_add_port(watch, lesson->ports[i], &flagged.line);
		if (r < 0) {
			message_error("%s: %s", lesson->ports[i], port_strerror(r));
			return EXIT_USAGE;
		}
	}
	if (!watch || !watch_count(watch)) {
		message_error("%s",
			      watch && watch_was_denied(watch) ?
				      "permission denied for the keyboards; use sudo" :
				      "there is no keyboard to listen to; for a port use --serial");
		return EXIT_USAGE;
	}
	puts("Scan any magazine now: one with a small second barcode beside the main one.");
	fflush(stdout);
	r = watch_run(watch, lesson->seconds, held, judge_burst, lesson);
	terminal_discard_input();
	if (r >= 0)
		return EXIT_SUCCESS;
	if (r == -EINTR)
		return EXIT_INVALID;
	message_error("no device sent a valid code at a scanner's speed. A serial scanner needs "
		      "--serial and its --speed. One that pubscan keeps from typing needs "
		      "'systemctl stop pubscand' first");
	for (size_t i = 0; i < watch_count(watch); i++)
		say_if_grabbed(watch_device(watch, i));
	return EXIT_INVALID;
}

static void print_finding(const struct device *device, const struct finding *finding)
{
	const struct pubscan_record *record = &finding->record;
	struct input_facts facts;

	printf("\nFound:   %s (%s%s%s", device->name, transport_name(device->transport),
	       *device->usb ? ", " : "", device->usb);
	if (input_node_ask(device, &facts) >= 0)
		printf(", version %04x", facts.version);
	puts(")");
	printf("It sent: %s%s%s", record->code, *record->addon ? "+" : "", record->addon);
	if (device->transport != PUBSCAN_TRANSPORT_HIDPOS)
		printf(", ending in %s", finding->ending ?: "silence");
	putchar('\n');
	if (*finding->layouts_alike)
		printf("Layout:  %s is assumed, as this scan is the same in %s.\n"
		       "         Only text barcodes can differ; --layout chooses.\n",
		       finding->settings.layout, finding->layouts_alike + 2);
	if (*record->addon && finding->settings.addon_wait_ms)
		printf("Add-ons: sent after the code, so a code without one will wait %u ms.\n",
		       finding->settings.addon_wait_ms);
	else if (*record->addon)
		puts("Add-ons: in one piece with the code, so a code without one need not wait.\n"
		     "         If one ever comes by itself, 'pubscan doctor' will say so.");
	if (!*record->addon)
		puts("\nNo add-on came. If that barcode has one, the scanner is leaving it out.\n" ADVICE_ADDONS);
}

static bool ask_to_write(const char *path)
{
	char answer[16] = "";

	fputs("Write this to ", stdout);
	message_put(stdout, path);
	fputs("? [y/N] ", stdout);
	fflush(stdout);
	if (!fgets(answer, sizeof(answer), stdin))
		putchar('\n');
	answer[strcspn(answer, " \r\n")] = '\0';
	return strcasecmp(answer, "y") == 0 || strcasecmp(answer, "yes") == 0;
}

/* udev has to look at the device again to give it to the daemon, and the daemon at the settings. */
static void put_into_effect(const struct device *device)
{
	CLEANUP(sd_bus_flush_close_unrefp) sd_bus *bus = NULL;

	if (*device->syspath)
		device_announce(device);
	if (sd_bus_open_system(&bus) >= 0 &&
	    sd_bus_call_method(bus, BUS_NAME, BUS_ROOT, BUS_MANAGER, "Reload", NULL, NULL, NULL) >=
		    0)
		puts("Done. 'pubscan monitor' shows its scans.");
	else
		puts("Written, but the daemon did not take it up; see 'pubscan doctor'.");
}

static int save_section(const struct lesson *lesson, const struct draft *draft)
{
	printf("\n[scanner %s]\n%s\n", draft->name, draft->lines);
	if (draft->old)
		puts("That section is there already. Its other lines stay.");
	if (lesson->name && strcmp(lesson->name, draft->name) != 0)
		puts("So does its name, since programs know the scanner by it: --name is not used.");
	if (draft->is_drop_in)
		puts("This goes into a drop-in of its own, and wins over the other files.");
	if (draft->pinned)
		puts("The device has no serial number, and a real keyboard or adapter may share its\n"
		     "id. So this holds for the USB socket that it is in now.");
	if (!lesson->yes && !ask_to_write(draft->path)) {
		puts("Nothing was written.");
		return EXIT_SUCCESS;
	}
	if (!section_write(draft))
		return EXIT_USAGE;
	if (lesson->config)
		puts("Written.");
	else
		put_into_effect(&lesson->device);
	return EXIT_SUCCESS;
}

static int run_lesson(struct lesson *lesson)
{
	bool is_new = lesson->config && access(lesson->config, F_OK) < 0;
	CLEANUP(settings_freep) struct settings *settings = NULL;
	struct draft draft = { 0 };
	int status;

	/* A core file would hold what the other keyboards typed. */
	prctl(PR_SET_DUMPABLE, 0);
	if (settings_load(&settings, is_new ? "/dev/null" : lesson->config, message_problem, NULL) <
	    0)
		return EXIT_USAGE;
	lesson->settings = settings;
	status = find_scanner(lesson);
	prctl(PR_SET_DUMPABLE, 1);
	if (status != EXIT_SUCCESS)
		return status;
	print_finding(&lesson->device, &lesson->finding);
	status = section_draft(&draft, lesson->config, settings, lesson->name, &lesson->device,
			       &lesson->finding.settings) ?
			 save_section(lesson, &draft) :
			 EXIT_USAGE;
	free(draft.lines);
	return status;
}

int cmd_learn(int argc, char **argv)
{
	static const struct option options[] = {
		{ "serial", required_argument, NULL, 's' },
		{ "speed", required_argument, NULL, 'b' },
		{ "layout", required_argument, NULL, 'l' },
		{ "name", required_argument, NULL, 'n' },
		{ "timeout", required_argument, NULL, 't' },
		{ "yes", no_argument, NULL, 'y' },
		{ "config", required_argument, NULL, 'c' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	struct lesson lesson = { .seconds = 60 };
	int option;

	while ((option = getopt_long(argc, argv, ":hy", options, NULL)) != -1) {
		switch (option) {
		case 's':
			if (lesson.n_ports == PORTS_MAX)
				return message_usage("learn", "give at most %d ports", PORTS_MAX);
			lesson.ports[lesson.n_ports++] = optarg;
			break;
		case 'b':
			lesson.speed = optarg;
			break;
		case 'l':
			lesson.layout = optarg;
			break;
		case 'n':
			lesson.name = optarg;
			break;
		case 't':
			if (!argument_number("timeout", optarg, 1, 3600, &lesson.seconds))
				return EXIT_USAGE;
			break;
		case 'y':
			lesson.yes = true;
			break;
		case 'c':
			lesson.config = optarg;
			break;
		default:
			return option == 'h' ? help() : message_bad_option(option, argv);
		}
	}
	if (lesson.name && !settings_is_name(lesson.name))
		return message_usage("learn", "a name has 1 to 32 of A-Z a-z 0-9 . _ -");
	return optind < argc ? message_extra_argument(argv) : run_lesson(&lesson);
}
