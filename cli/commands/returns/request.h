/* SPDX-License-Identifier: MIT */
/* What `pubscan returns` or `pubscan arrivals` was asked, and opening the tally for it. */
#ifndef CLI_COMMANDS_RETURNS_REQUEST_H
#define CLI_COMMANDS_RETURNS_REQUEST_H

#include <limits.h>

#include "cli/flags/decode_context.h"
#include "core/deliveries/suppliers.h"
#include "desk/commands/session.h"

/**
 * struct returns_request - the command line
 * @path: of the tally; NULL only for `due`
 * @words: the @n_words that follow the tally
 * @own_name: of the @supplier, if that was given by an alias
 * @note: the number from --note, or 0
 * @needs_lists: the action always goes by the lists as they are now
 * @outdated: the lists have changed since the tally was judged
 * @format: 0 for a table, or the letter of --csv, --semicolons, --json or --html
 */
struct returns_request {
	struct decode_context context;
	struct feed_options feed;
	enum tally_side side;
	const char *path, *action, *supplier, *after, *order, *sales, *from;
	const char *counts, *statuses;
	char **words;
	int n_words;
	char own_name[SUPPLIER_SIZE];
	uint64_t note;
	bool from_stdin, afresh, anyway, needs_lists, outdated, is_library;
	char format;
};

/* Opens the tally, judged afresh if the request asks for that. Prints the cause of a failure. */
bool request_open_tally(struct returns_request *request, enum tally_mode mode,
			struct tally **tally);

/* For reading, with the lists as they are now loaded, and nothing judged by them yet. */
bool request_open_with_lists(struct returns_request *request, struct tally **tally);

/* Returns 0 if there are deliveries, and of the supplier; else an exit status, having said why. */
int request_check_deliveries(const struct returns_request *request);

/* The notes that it asks for. */
struct note_request request_notes(const struct returns_request *request);

/* Says so if a tally beside this one has sent copies that it does not know of. */
void request_check_neighbours(const struct returns_request *request, struct tally *tally);

#endif
