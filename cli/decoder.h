/* SPDX-License-Identifier: MIT */
/*
 * decode's options, for every command that reads codes:
 *
 *	CLEANUP(decoder_close) struct decoder decoder = { 0 };
 *
 * Put DECODER_OPTIONS into the table for getopt_long(), give decoder_take_option() each result that
 * is not the command's own, and then call decoder_open().
 */
#ifndef CLI_DECODER_H
#define CLI_DECODER_H

#include <getopt.h>

#include "host/settings/lists.h"

/* Above the values that a command gives its own long options. */
enum decoder_option {
	DECODER_JSON = 0x1000,
	DECODER_ON,
	DECODER_PROFILE,
	DECODER_PERIODICITY,
	DECODER_WEEKDAY,
	DECODER_TITLES,
	DECODER_ENCODING,
	DECODER_RANGES,
	DECODER_CONFIG,
	DECODER_END,
};

/* clang-format off */
#define DECODER_OPTIONS							\
	{ "json", no_argument, NULL, DECODER_JSON },			\
	{ "on", required_argument, NULL, DECODER_ON },			\
	{ "profile", required_argument, NULL, DECODER_PROFILE },	\
	{ "periodicity", required_argument, NULL, DECODER_PERIODICITY },\
	{ "weekday", required_argument, NULL, DECODER_WEEKDAY },	\
	{ "titles", required_argument, NULL, DECODER_TITLES },		\
	{ "encoding", required_argument, NULL, DECODER_ENCODING },	\
	{ "ranges", required_argument, NULL, DECODER_RANGES },		\
	{ "config", required_argument, NULL, DECODER_CONFIG }
/* clang-format on */

/**
 * struct decoder - starts zeroed
 * @values: each option's text, or NULL; see decoder_value()
 * @settings: from decoder_open() on, as are the three below
 * @event: one to reuse
 */
struct decoder {
	bool json;
	const char *values[DECODER_END - DECODER_JSON];
	struct settings *settings;
	struct lists lists;
	struct pubscan_options *options;
	struct pubscan_event *event;
};

/* Prints the lines of --help for these options. */
void decoder_help(void);

/* Takes a result of getopt_long(), with its optarg. False if it is none of these options. */
bool decoder_take_option(struct decoder *decoder, int option);

const char *decoder_name(enum decoder_option option);
const char *decoder_value(const struct decoder *decoder, enum decoder_option option);

/* Loads the settings and their files. Returns 0, or EXIT_USAGE having printed the cause. */
int decoder_open(struct decoder *decoder);

/* Makes the day at @time the scan date, unless --on gave one. For commands that outlive a day. */
void decoder_set_time(struct decoder *decoder, time_t time);

/*
 * Prints the event to standard output, given the @result of the library call that filled it.
 * Returns the exit status that it deserves.
 */
int decoder_print(struct decoder *decoder, int result);

void decoder_close(struct decoder *decoder);

#endif
