/* SPDX-License-Identifier: MIT */
/* The exit statuses of every command, besides EXIT_SUCCESS. */
#ifndef CLIENT_TERMINAL_EXIT_STATUS_H
#define CLIENT_TERMINAL_EXIT_STATUS_H

/* An input was invalid. */
#define EXIT_INVALID 1
/* The command line is wrong, or a file cannot be read or written. */
#define EXIT_USAGE 2

static inline int exit_worse(int status, int other)
{
	return other > status ? other : status;
}

#endif
