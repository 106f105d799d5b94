/* SPDX-License-Identifier: MIT */
/* A place among the scans: a backlog's id, a dash and a seq. And the file that keeps one. */
#ifndef CLIENT_LIBRARY_CURSOR_H
#define CLIENT_LIBRARY_CURSOR_H

#include <stdbool.h>
#include <stdint.h>

#include "host/event/bus.h"

/* With a @backlog_id of "", it is in whichever backlog the daemon has. */
struct cursor {
	char backlog_id[BUS_BACKLOG_ID_LEN + 1];
	uint64_t seq;
};

/* A seq alone is taken too. */
bool cursor_parse(const char *text, struct cursor *cursor);
void cursor_format(const struct cursor *cursor, char text[BUS_CURSOR_SIZE]);

/**
 * struct cursor_file - starts zeroed, but for an @fd of -1
 * @purpose: what its till claims for, so that no other till takes its scans for its own
 * @saved: has no backlog's id until a place has been saved
 */
struct cursor_file {
	int fd;
	char purpose[BUS_PURPOSE_MAX + 1];
	struct cursor saved;
};

/* Reads all of a file's @text. The errors of these two are pubscan_client_new()'s. */
int cursor_file_parse(struct cursor_file *file, const char *text);
int cursor_file_open(struct cursor_file *file, const char *path);

/* Does nothing if no file is open, or if it has that place. */
int cursor_file_save(struct cursor_file *file, const struct cursor *cursor);

#endif
