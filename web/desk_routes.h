/* SPDX-License-Identifier: MIT */
/* What the page /returns asks of its desk. It runs in the desk's thread, and makes no HTTP call. */
#ifndef WEB_DESK_ROUTES_H
#define WEB_DESK_ROUTES_H

#include "web_desk.h"

/**
 * struct desk_call - a request, whose texts are borrowed and may be NULL
 * @action: its path below /returns
 * @tally: with @scan, @next and @note, what the page showed when it gave the command @line
 * @supplier: whose note to send or to draft
 * @number: of the note to show, or the first that the list of notes leaves out
 * @by: in place of a @line: how many copies to add to the line with the id @number, or take off
 * @anyway: 1 to send although there are doubts
 */
struct desk_call {
	const char *action;
	const char *line, *tally, *scan, *next, *note;
	const char *supplier, *number, *anyway, *by;
};

/* @body is to be freed, and is NULL if memory was short. */
struct desk_answer {
	unsigned int status;
	const char *type;
	char *body;
	size_t len;
};

struct desk_answer desk_routes_answer(struct web_desk *web, const struct desk_call *call);

#endif
