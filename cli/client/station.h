/* SPDX-License-Identifier: MIT */
/* A returns desk with all that it needs: its tally, its scanners, and lists that are kept current.
 */
#ifndef CLI_CLIENT_STATION_H
#define CLI_CLIENT_STATION_H

#include "cli/flags/decode_context.h"
#include "cli/tally/desk.h"
#include "cli/tally/note.h"
#include "feed.h"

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

/*
 * Takes up the day and new lists. Call it before each use, and when the loader has a load ready.
 * @wait is for when no scan does: changes that are still being loaded then count too.
 */
int station_refresh(struct station *station, bool wait);

/* Returns the @result of a call on @tally, having printed the cause if it is a failure. */
int station_check(const char *path, const struct tally *tally, int result);

/* The notes for one @supplier, or for all if that is NULL, as of the context's day. */
struct note_request station_note_request(const struct decode_context *context,
					 const char *supplier);

void station_close(struct station *station);

#endif
