/* SPDX-License-Identifier: MIT */
/* A returns desk with all that it needs: its tally, its scanners, and lists that are kept current.
 */
#ifndef DESK_STATION_H
#define DESK_STATION_H

#include "client/context.h"
#include "client/feed.h"
#include "desk.h"
#include "note.h"

/**
 * struct station - starts zeroed, but for the first three fields and the desk's listener
 * @context: with its settings and options. It gets a loader, and keeps that; borrowed
 * @former: a feed whose claims are released just before this one makes its own, or NULL; borrowed
 * @feed: NULL if no scanner is claimed
 */
struct station {
	const char *path;
	struct decode_context *context;
	struct feed *former;
	struct desk desk;
	struct feed *feed;
};

/*
 * These print the cause of a failure; -EBADMSG if that is a list. @after is the closed tally that
 * this one follows, or NULL.
 */
int station_open(struct station *station, const char *after,
		 const struct feed_options *feed_options);

/* Call before each use of the desk. The next two include it. */
void station_follow_day(struct station *station);

/*
 * Call when the loader has a load ready: judges the tally by those lists, and then puts them in
 * force. If a scan comes first, all stays as it was, and the load stays ready.
 */
int station_try_lists(struct station *station);

/* The same for when no scan waits. It leaves out no change that has been made so far. */
int station_await_lists(struct station *station);

/* Returns the @result of a call on @tally, having printed the cause if it is a failure. */
int station_check(const char *path, const struct tally *tally, int result);

/* The notes for one @supplier, or for all if that is NULL, as of the context's day. */
struct note_request station_note_request(const struct decode_context *context,
					 const char *supplier);

void station_close(struct station *station);

#endif
