/* SPDX-License-Identifier: MIT */
/* Codes a line at a time, in fixed memory, from a terminal, a pipe or a file with any line end. */
#ifndef CLI_TERMINAL_LINES_H
#define CLI_TERMINAL_LINES_H

#include "host/common/util.h"

#define LINES_MAX 65536

/* Starts zeroed, which is for standard input. */
struct lines {
	int fd;
	bool started;
	/* The input is UTF-16; then whether its high bytes come first. */
	bool wide, big_endian;
	/* What is read of it and not yet converted. */
	size_t n_wide;
	bool more_wide;
	char wide_bytes[LINES_MAX / 2];
	bool ended;
	/* The rest of a line that was too long is being dropped. */
	bool skipping;
	/* How many LFs have gone by. */
	unsigned long line_feeds;
	size_t at;
	size_t len;
	/* Any character fits behind a line that is not yet too long. */
	char bytes[LINES_MAX + 4];
};

/**
 * struct line - one that is not blank, with no line end; lasts until the next lines_read()
 * @too_long: it has more than LINES_MAX bytes, and this is only its start
 * @number: from 1
 */
struct line {
	const char *text;
	size_t len;
	bool too_long;
	unsigned long number;
};

/* Waits for more input, once. False, having printed the cause, if it cannot be read. */
bool lines_read(struct lines *lines);

/* Takes a line of what has been read. False if no whole one is left; see then @lines->ended. */
bool lines_next(struct lines *lines, struct line *line);

#endif
