/* SPDX-License-Identifier: MIT */
/* The actions of `pubscan deliveries`. Each returns the exit status. */
#ifndef CLI_COMMANDS_DELIVERIES_ACTIONS_H
#define CLI_COMMANDS_DELIVERIES_ACTIONS_H

#include "client/context.h"

/**
 * struct deliveries_request - the command line; what was not given is NULL
 * @word: the file or the note
 * @folder: by the flag or the settings
 * @source: how to read a note, with no path yet
 */
struct deliveries_request {
	struct decode_context context;
	const char *word, *folder;
	const char *supplier, *kind, *date, *replaces, *repeats, *deadline, *currency, *counts;
	struct table_source source;
	bool yes;
};

int check_deliveries(struct deliveries_request *request);
int add_note(struct deliveries_request *request);
int list_notes(struct deliveries_request *request);
int remove_note(struct deliveries_request *request);

#endif
