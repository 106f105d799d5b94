/* SPDX-License-Identifier: MIT */
/* The returns desk behind /returns. It has the scanners only while that page is open. */
#ifndef CLI_COMMANDS_SERVE_WEB_DESK_H
#define CLI_COMMANDS_SERVE_WEB_DESK_H

#include <limits.h>

#include "cli/client/station.h"
#include "stream.h"

/**
 * struct web_desk - starts zeroed, but for the fields before @station
 * @first_path: from --tally. The tallies that follow it have -2, -3 and so on in their names
 * @station: open if its desk has a tally
 * @previous: the closed tally before the one at @path, or ""
 * @replies: what the last scan or order has brought, as a list `replies`
 * @serial: counts those
 * @problem: why the station is not open, or ""
 * @wanted_until_ns: a page that reloads finds the scanners still claimed
 */
struct web_desk {
	const char *first_path;
	struct decode_context *context;
	struct streams *streams;
	bool session;

	struct station station;
	char path[PATH_MAX], previous[PATH_MAX];
	struct pubscan_event *replies;
	int64_t serial;
	bool replies_are_old, changed;
	char problem[512];
	u64 wanted_until_ns, next_try_ns;
};

int web_desk_prepare(struct web_desk *web);

/* Counts what has come, and tells the pages. @event is for scratch. */
void web_desk_pump(struct web_desk *web, struct pubscan_event *event);

/* Before the server ends: lets the scanners go at once, unless the page is open. */
void web_desk_end_grace(struct web_desk *web, struct pubscan_event *event);

/* Whether it has to be pumped now and then. */
bool web_desk_is_wanted(const struct web_desk *web);

/* These need an open station, and are false if the tally has failed. */
bool web_desk_order(struct web_desk *web, const char *line);
bool web_desk_close_tally(struct web_desk *web);

void web_desk_finish(struct web_desk *web);

#endif
