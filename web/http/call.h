/* SPDX-License-Identifier: MIT */
/* A request of the desk's pages and its answer, for the threads that make no HTTP call. */
#ifndef WEB_HTTP_CALL_H
#define WEB_HTTP_CALL_H

#include "desk/store/tally.h"
#include "http.h"

#define CALL_ARGUMENTS_MAX 24

/**
 * struct call - all is borrowed from the request
 * @action: its path below /returns or /arrivals, as @side says
 * @body: see struct request
 */
struct call {
	const char *action;
	enum tally_side side;
	struct {
		const char *name, *value;
	} arguments[CALL_ARGUMENTS_MAX];
	size_t count;
	int body;
};

/* False if it has too many arguments. */
bool call_from_request(struct call *call, const struct request *request, enum tally_side side,
		       const char *action);

/* NULL, or 0, if it has no such argument. */
const char *call_text(const struct call *call, const char *name);
int64_t call_number(const struct call *call, const char *name);

/* @body is to be freed, and is NULL if memory was short. A @file takes its place, and is closed. */
struct reply {
	unsigned int status;
	const char *type;
	char *body;
	size_t len;
	bool has_file;
	int file;
};

/* Takes over the @reply's body or file. */
enum MHD_Result reply_send(const struct reply *reply, const struct request *request);
void reply_drop(struct reply *reply);

PRINTF(2, 3) struct reply reply_text(unsigned int status, const char *format, ...);
struct reply reply_json(struct pubscan_event *event);

/* For when a call on the @tally has failed. */
struct reply reply_failure(const struct tally *tally);

#endif
