/* SPDX-License-Identifier: MIT */
/* The options of pubscan_client_new(), which describes them. */
#ifndef CLIENT_LIBRARY_OPTIONS_H
#define CLIENT_LIBRARY_OPTIONS_H

#include "cursor.h"

/**
 * struct client_options - starts zeroed
 * @is_exclusive: the caller named the @purpose, and wants no other scans. Else that is the cursor
 * file's, or ""
 * @has_start: it starts after @start, and not with the next scan
 */
struct client_options {
	bool claim, waiting, session, all, is_exclusive, has_start;
	char *scanner, *except;
	char purpose[BUS_PURPOSE_MAX + 1];
	unsigned int linger_s;
	struct cursor start;
};

/* Opens the @file too, if the @pairs name one. */
int client_options_read(struct client_options *options, const char *const *pairs,
			struct cursor_file *file);

bool client_options_want(const struct client_options *options, const char *id);
bool client_options_except(const struct client_options *options, const char *id);
void client_options_clear(struct client_options *options);

#endif
