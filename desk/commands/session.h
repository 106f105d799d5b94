/* SPDX-License-Identifier: MIT */
/* A desk with all that it needs: its tally, its scanners, and lists that are kept current.
 */
#ifndef DESK_COMMANDS_SESSION_H
#define DESK_COMMANDS_SESSION_H

#include "client/context.h"
#include "client/feed.h"
#include "desk.h"
#include "desk/returns_note.h"

/**
 * struct desk_session - starts zeroed, but for the first three fields and the desk's listener
 * @context: with its settings and options. It gets a loader, and keeps that; borrowed
 * @feed: NULL if no scanner is claimed
 * @first_seq: the daemon's last, when that was opened
 */
struct desk_session {
	const char *path;
	struct decode_context *context;
	enum tally_side side;
	struct desk desk;
	struct feed *feed;
	int64_t first_seq;
};

/*
 * These print the cause of a failure; -EBADMSG if that is a list. @after is the closed tally that
 * this one follows, or NULL.
 */
int session_open(struct desk_session *session, const char *after,
		 const struct feed_options *feed_options);

/* As feed_take(), but NULL for an earlier scan that may be another desk's on this tally. */
const struct pubscan_event *session_take_scan(struct desk_session *session);

/* Call before each use of the desk. The next two include it. */
void session_follow_day(struct desk_session *session);

/*
 * Call when the loader has a load ready: judges the tally by those lists, and then puts them in
 * force. If a scan comes first, all stays as it was, and the load stays ready.
 */
int session_try_lists(struct desk_session *session);

/* The same for when no scan waits. It leaves out no change that has been made so far. */
int session_await_lists(struct desk_session *session);

/* Goes by the site that the tally or those @settings have now. */
int session_take_site(struct desk_session *session, const struct settings *settings);

/* Returns the @result of a call on @tally, having printed the cause if it is a failure. */
int session_check(const char *path, const struct tally *tally, int result);

#define SESSION_TEXT_SIZE 256

/* Says that judging afresh has changed so many @copies. */
void session_describe_changes(int copies, char text[SESSION_TEXT_SIZE]);

/* The notes for one @supplier, or for all if that is NULL, as of the context's day. */
struct note_request session_note_request(const struct decode_context *context,
					 const char *supplier);

/* Unless it @has_counted_all that was scanned for it, the tally goes on knowing that it has not. */
void session_close(struct desk_session *session, bool has_counted_all);

#endif
