/* SPDX-License-Identifier: MIT */
/* The returns desk in a terminal. Each returns the exit status. */
#ifndef CLI_COMMANDS_RETURNS_DESK_H
#define CLI_COMMANDS_RETURNS_DESK_H

#include "desk/session.h"

/* Counts the scanners' scans, or with no @feed_options, the lines of standard input. */
int terminal_desk_run(const char *path, const char *after, struct decode_context *context,
		      const struct feed_options *feed_options);

/* Takes back the last scan of any desk, or one copy of @code unless that is NULL. */
int terminal_desk_undo(const char *path, const char *code, struct decode_context *context);

#endif
