/* SPDX-License-Identifier: MIT */
/* Text for the terminal. Whatever a user, a file or a barcode put into it stays text. */
#ifndef CLIENT_TERMINAL_MESSAGE_H
#define CLIENT_TERMINAL_MESSAGE_H

#include <pubscan.h>

#include "host/common/util.h"

/* Writes @text with escapes such as \x1b for control characters, and for bytes that are not UTF-8.
 */
void message_put(FILE *out, const char *text);

/* Prints "pubscan: ..." and a line end to standard error. */
PRINTF(1, 2) void message_error(const char *format, ...);

/* The same, with a pointer to the help of @command. Returns EXIT_USAGE. */
PRINTF(2, 3) int message_usage(const char *command, const char *format, ...);

/*
 * Says what getopt_long() refused, given its result and a subcommand's @argv. Start the short
 * options with ':', so that a missing value can be told. Returns EXIT_USAGE.
 */
int message_bad_option(int option, char **argv);

/* Refuses argv[optind], for a subcommand that takes only options. Returns EXIT_USAGE. */
int message_extra_argument(char **argv);

/* A pubscan_problem_fn: "file:line: cause; remedy" to the FILE @data, or standard error if NULL. */
void message_problem(void *data, const char *file, unsigned long line, const char *cause,
		     const char *remedy);

/*
 * The same for a file whose faults could bury the answer: of those with a line, it shows only the
 * first few. @data is an unsigned long that counts them, for message_more_problems() to say so.
 */
void message_first_problems(void *data, const char *file, unsigned long line, const char *cause,
			    const char *remedy);
void message_more_problems(unsigned long count, const char *advice);

/* Flushes standard output. False, having said so, if anything written since last time is lost. */
bool message_flush(void);

#endif
