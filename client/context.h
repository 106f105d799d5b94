/* SPDX-License-Identifier: MIT */
/* The settings, the lists and the day that a program goes by. Its flags win over the settings. */
#ifndef CLIENT_CONTEXT_H
#define CLIENT_CONTEXT_H

#include "core/common/calendar.h"
#include "host/settings/loader.h"

/* Above the values that a command gives its own long options. */
enum decode_flag {
	FLAG_JSON = 0x1000,
	FLAG_LANGUAGE,
	/* These four are the library's options. */
	FLAG_ON,
	FLAG_PROFILE,
	FLAG_PERIODICITY,
	FLAG_WEEKDAY,
	FLAG_TITLES,
	FLAG_DELIVERIES,
	FLAG_ENCODING,
	FLAG_COLUMNS,
	FLAG_RANGES,
	FLAG_DATES,
	FLAG_SHEET,
	FLAG_CONFIG,
	FLAG_END,
};

/**
 * struct decode_context - starts zeroed
 * @values: each option's text, or NULL; see context_flag()
 * @on: what `--on today` and the like stand for
 * @titles: the paths of all --titles
 * @since: with @until, as in struct lists_overrides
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
	char titles[LIST_PATHS_SIZE];
	int since, until;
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

const char *context_flag(const struct decode_context *context, enum decode_flag option);

/* This and the next return 0, or EXIT_USAGE having printed the cause. They need the settings. */
int context_load_lists(struct decode_context *context);

/*
 * For a command that runs on: a thread loads the lists, and again when they
 * change. This waits for it, unless it already goes by the same settings.
 */
int context_follow_lists(struct decode_context *context);

/*
 * Whether that thread had new lists, which are now in force. One that fails stays as it was. With
 * @wait, no change so far is left out.
 */
bool context_take_lists(struct decode_context *context, bool wait);

/*
 * Has the lists go back to this @day, or with 0 no further than usual. Returns whether those in
 * force do not, and so have to be loaded or taken again.
 */
bool context_reach_back(struct decode_context *context, int day);

/* For a command that needs no list. */
int context_make_options(struct decode_context *context);

struct lists_overrides context_overrides(const struct decode_context *context);

/* Makes the day at @time the scan date, unless --on gave one. For commands that outlive a day. */
void context_set_time(struct decode_context *context, time_t time);

void context_close(struct decode_context *context);

#endif
