// SPDX-License-Identifier: MIT
#include "cli/flags/argument.h"
#include "cli/flags/decode_context.h"
#include "cli/recording/player.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "host/common/textfile.h"
#include "host/settings/framing.h"
#include "commands.h"

struct replay {
	struct decode_context context;
	struct scanner_settings settings;
	int status;
};

static int help(void)
{
	puts("Usage: pubscan replay [OPTION]... FILE\n"
	     "Plays a recording through the assembler, and prints its scans. FILE comes from\n"
	     "'pubscan record', evemu-record or hid-recorder; - is standard input.\n"
	     "\n"
	     "  --serial         FILE is the raw bytes of a serial port\n"
	     "  --layout XKB     the country that the scanner is set to, such as fr\n"
	     "  --scanner NAME   use the settings of [scanner NAME], not [defaults]");
	decode_flags_help();
	puts("\nExamples:\n"
	     "  pubscan replay --layout fr scan.evemu\n"
	     "  printf '9770862592005\\r51\\r' | pubscan replay --serial --periodicity weekly -");
	return EXIT_SUCCESS;
}

static void on_scan(void *data, struct pubscan_record *record, const u8 *raw)
{
	struct replay *replay = data;
	struct decode_context *context = &replay->context;
	int r = framing_decode(context->options, record, raw, replay->settings.conversion,
			       context->event);

	replay->status =
		exit_worse(replay->status, context_print(context, context_check_clock(context, r)));
}

static void report_drops(struct replay *replay, const char *what, u64 count)
{
	if (!count)
		return;
	message_error("frames dropped %s: %llu", what, count);
	replay->status = exit_worse(replay->status, EXIT_INVALID);
}

static int play_file(struct replay *replay, const char *path, bool serial)
{
	struct pubscan_framing framing;
	struct playback playback = {
		.framing = &framing, .serial = serial, .sink = on_scan, .data = replay
	};
	CLEANUP(freep) char *bytes = NULL;
	size_t len;
	const char *fault;
	int r;

	if (framing_build(&replay->settings, PUBSCAN_TRANSPORT_KEYBOARD, &framing) < 0) {
		message_error("there is no key table for the layout; is xkb-data installed?");
		return EXIT_USAGE;
	}
	r = textfile_read_bytes(path, RECORDING_SIZE_MAX, &bytes, &len);
	fault = r < 0 ? textfile_strerror(r) : player_play(&playback, bytes, len);
	fflush(stdout);
	if (fault) {
		message_problem(NULL, path, playback.line, fault, NULL);
		return EXIT_USAGE;
	}
	report_drops(replay, "as too long (oversize)", playback.counters.oversize);
	report_drops(replay, "as cut short (fragments)", playback.counters.fragments);
	report_drops(replay, "as garbled (line_errors)", playback.counters.line_errors);
	return replay->status;
}

static bool choose_settings(struct replay *replay, const char *name, const char *layout)
{
	const struct settings *settings = replay->context.settings;
	const struct scanner_settings *section =
		name ? settings_find(settings, name) : &settings->defaults;

	if (!section) {
		message_error("the settings have no [scanner %s]", name);
		return false;
	}
	replay->settings = *section;
	return argument_setting("layout", layout, &replay->settings);
}

int cmd_replay(int argc, char **argv)
{
	static const struct option options[] = {
		DECODE_FLAGS,
		{ "serial", no_argument, NULL, 's' },
		{ "layout", required_argument, NULL, 'l' },
		{ "scanner", required_argument, NULL, 'n' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	const char *layout = NULL, *name = NULL;
	struct replay replay = { 0 };
	bool serial = false;
	int option, status;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (option == 's')
			serial = true;
		else if (option == 'l')
			layout = optarg;
		else if (option == 'n')
			name = optarg;
		else if (!context_take_flag(&replay.context, option))
			return option == 'h' ? help() : message_bad_option(option, argv);
	}
	if (argc - optind != 1)
		return message_usage("replay", "give one file");
	status = context_open(&replay.context);
	if (status == EXIT_SUCCESS)
		status = choose_settings(&replay, name, layout) ?
				 play_file(&replay, argv[optind], serial) :
				 EXIT_USAGE;
	context_close(&replay.context);
	return status;
}
