/* SPDX-License-Identifier: MIT */
/* The returns desk at work: scans in, counts on the screen. Each returns the exit status. */
#ifndef CLI_COMMANDS_RETURNS_DESK_H
#define CLI_COMMANDS_RETURNS_DESK_H

#include "cli/client/feed.h"
#include "cli/flags/decode_context.h"
#include "tally_file.h"

/* Counts the scanners' scans, or with no @feed_options, the lines of standard input. */
int desk_run(const struct tally_file *file, struct decode_context *context,
	     const struct feed_options *feed_options);

int desk_undo(const struct tally_file *file);

#endif
