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

#include "client/context.h"

/* The variable by which `pubscan simulate` gives its command the default of --on. */
#define SIMULATED_DAY "PUBSCAN_ON"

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
	{ "dates", required_argument, NULL, FLAG_DATES }, \
	{ "sheet", required_argument, NULL, FLAG_SHEET }, \
	{ "config", required_argument, NULL, FLAG_CONFIG }
/* clang-format on */

/* Prints the lines of --help for these options. */
void decode_flags_help(void);

/* Takes a result of getopt_long(), with its optarg. False if it is none of these options. */
bool context_take_flag(struct decode_context *context, int option);

/* Loads the settings and their files. Returns 0, or EXIT_USAGE having printed the cause. */
int context_open(struct decode_context *context);

/* Its first step. The second is context_load_lists(). */
int context_open_settings(struct decode_context *context);

/* The same without the settings, for a command that gets by with faulty ones. */
int context_check_flags(struct decode_context *context);

/* Passes on the @result of decoding into the event, and adds `clock-unset` if that applies. */
int context_check_clock(struct decode_context *context, int result);

/*
 * Prints the event to standard output, given the @result of the library call that filled it.
 * Returns the exit status that it deserves.
 */
int context_print(struct decode_context *context, int result);

#endif
