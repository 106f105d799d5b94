/* SPDX-License-Identifier: MIT */
/*
 * What a command needs to decode codes: the flags of `pubscan decode`, and the settings and lists
 * that they name.
 *
 *	CLEANUP(context_close) struct decode_context decoder = { 0 };
 *
 * Put DECODE_FLAGS into the table for getopt_long(), give context_take_flag() each result that
 * is not the command's own, and then call context_open().
 */
#ifndef CLI_FLAGS_DECODE_CONTEXT_H
#define CLI_FLAGS_DECODE_CONTEXT_H

#include <getopt.h>

#include "core/common/calendar.h"
#include "host/settings/loader.h"

/* The variable by which `pubscan simulate` gives its command the default of --on. */
#define SIMULATED_DAY "PUBSCAN_ON"

/* Above the values that a command gives its own long options. */
enum decode_flag {
	FLAG_JSON = 0x1000,
	FLAG_ON,
	FLAG_PROFILE,
	FLAG_PERIODICITY,
	FLAG_WEEKDAY,
	FLAG_TITLES,
	FLAG_DELIVERIES,
	FLAG_ENCODING,
	FLAG_COLUMNS,
	FLAG_RANGES,
	FLAG_CONFIG,
	FLAG_END,
};

/* clang-format off */
#define DECODE_FLAGS \
	{ "json", no_argument, NULL, FLAG_JSON }, \
	{ "on", required_argument, NULL, FLAG_ON }, \
	{ "profile", required_argument, NULL, FLAG_PROFILE }, \
	{ "periodicity", required_argument, NULL, FLAG_PERIODICITY }, \
	{ "weekday", required_argument, NULL, FLAG_WEEKDAY }, \
	{ "titles", required_argument, NULL, FLAG_TITLES }, \
	{ "deliveries", required_argument, NULL, FLAG_DELIVERIES }, \
	{ "encoding", required_argument, NULL, FLAG_ENCODING }, \
	{ "columns", required_argument, NULL, FLAG_COLUMNS }, \
	{ "ranges", required_argument, NULL, FLAG_RANGES }, \
	{ "config", required_argument, NULL, FLAG_CONFIG }
/* clang-format on */

/**
 * struct decode_context - starts zeroed
 * @values: each option's text, or NULL; see context_flag()
 * @on: what `--on today` and the like stand for
 * @settings: set by context_open(), as are @lists, @options and @event
 * @loader: NULL until context_follow_lists()
 * @followed: the settings that it goes by
 * @is_followed: its loads by those have all worked
 * @clock_unset: the scan date comes from a clock that cannot be right
 * @event: reused for each code
 */
struct decode_context {
	bool json;
	const char *values[FLAG_END - FLAG_JSON];
	char on[CALENDAR_TEXT_SIZE];
	struct settings *settings;
	struct lists lists;
	struct pubscan_options *options;
	struct loader *loader;
	struct settings followed;
	bool is_followed;
	time_t earliest;
	bool clock_unset;
	struct pubscan_event *event;
};

/* Prints the lines of --help for these options. */
void decode_flags_help(void);

/* Takes a result of getopt_long(), with its optarg. False if it is none of these options. */
bool context_take_flag(struct decode_context *context, int option);

const char *context_flag(const struct decode_context *context, enum decode_flag option);

/* Loads the settings and their files. Returns 0, or EXIT_USAGE having printed the cause. */
int context_open(struct decode_context *context);

/* Its two steps. */
int context_open_settings(struct decode_context *context);
int context_load_lists(struct decode_context *context);

/*
 * In place of the second, for a command that runs on: a thread loads the lists, and again when they
 * change. This waits for it, unless it already goes by the same settings.
 */
int context_follow_lists(struct decode_context *context);

/*
 * Whether that thread had new lists, which are now in force. One that fails stays as it was. With
 * @wait, no change so far is left out.
 */
bool context_take_lists(struct decode_context *context, bool wait);

/* In place of the second, for a command that needs no list. */
int context_make_options(struct decode_context *context);

struct lists_overrides context_overrides(const struct decode_context *context);

/* Makes the day at @time the scan date, unless --on gave one. For commands that outlive a day. */
void context_set_time(struct decode_context *context, time_t time);

/* Passes on the @result of decoding into the event, and adds `clock-unset` if that applies. */
int context_check_clock(struct decode_context *context, int result);

/*
 * Prints the event to standard output, given the @result of the library call that filled it.
 * Returns the exit status that it deserves.
 */
int context_print(struct decode_context *context, int result);

void context_close(struct decode_context *context);

#endif
