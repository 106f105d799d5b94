/* SPDX-License-Identifier: MIT */
/* The returns desk in a terminal. Each returns the exit status. */
#ifndef CLI_COMMANDS_RETURNS_DESK_H
#define CLI_COMMANDS_RETURNS_DESK_H

#include "request.h"

/* Counts the scanners' scans, or the lines of standard input. */
int terminal_desk_run(struct returns_request *request);

/* Carries out the action and its words, as if they were typed at the desk. */
int terminal_desk_type(struct returns_request *request);

#endif
