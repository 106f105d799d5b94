/* SPDX-License-Identifier: MIT */
/* The returns desk in a terminal. Each returns the exit status. */
#ifndef CLI_COMMANDS_RETURNS_DESK_H
#define CLI_COMMANDS_RETURNS_DESK_H

#include "request.h"

/* Counts the scanners' scans, or the lines of standard input. */
int terminal_desk_run(struct returns_request *request);

/* Takes back the last scan of any desk, or one copy of the request's code. */
int terminal_desk_undo(struct returns_request *request);

#endif
