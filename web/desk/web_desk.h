/* SPDX-License-Identifier: MIT */
/*
 * The desk behind /returns and /arrivals. It has the scanners only while such a page is looked at,
 * and faces one way at a time.
 */
#ifndef WEB_DESK_WEB_DESK_H
#define WEB_DESK_WEB_DESK_H

#include <limits.h>

#include "desk/send.h"
#include "desk/commands/session.h"
#include "web/http/call.h"
#include "board.h"
#include "desk/commands/touch.h"

#define DESK_OTHERS_SIZE 1024

enum desk_audience {
	/* The last page was hidden, or none has come yet. */
	DESK_UNSEEN,
	DESK_SEEN,
	/* The last page has gone, and may only be reloading. */
	DESK_LEFT,
};

/**
 * struct web_desk - starts zeroed, but for the fields before @language
 * @first_path: the tally, or the first file of its chain
 * @tell: gets the state for the pages
 * @language: of the pages. Any thread may read it
 * @session: open if its desk has a tally
 * @side: the one that the pages want
 * @path: of the file that is in use; "" until that has been looked for
 * @replies: what the last scan or command has brought, as a list `replies`
 * @serial: counts those
 * @revision: counts the changes to the lines and the shelf
 * @changes: as a list `changes`, the lines that differ since the revision @base. That is 0 if a
 * page has to fetch all
 * @board: the lines at that revision
 * @version: with @day, of the tally at that revision
 * @changed: the pages have to be told
 * @is_turning: its session is closing for the other side, whose pages must not hear of that
 * @problem: why the session is not open, or ""; it is tried again at @next_try_ns
 * @others: the scanners that it leaves alone until a touch, each id with a comma after it
 * @unseen: for each side, how many scans were counted since its page was last there
 * @close_ns: once no page is there, when the claims have ended and the session can close
 */
struct web_desk {
	const char *first_path;
	struct decode_context *context;
	bool session_bus;
	void (*tell)(void *data, const struct pubscan_event *state);
	void *data;

	const struct catalogue *_Atomic language;
	struct desk_session session;
	enum tally_side side;
	char path[PATH_MAX];
	struct pubscan_event *replies, *changes, *scratch;
	struct board board;
	int64_t serial, revision, base, version;
	int day;
	bool replies_were_sent, changed, is_turning;
	char problem[512], others[DESK_OTHERS_SIZE];
	unsigned int unseen[2];
	enum desk_audience audience;
	u64 next_try_ns, close_ns;
};

/* Also for a server with no tally, whose pages need the language. */
int web_desk_prepare(struct web_desk *web);

/* Takes or leaves the scanners to suit the @audience, counts what has come, and tells the pages. */
void web_desk_pump(struct web_desk *web, enum desk_audience audience, enum tally_side side);

/* Takes a page's word for the @others, unless the desk knows by itself. */
void web_desk_remember_others(struct web_desk *web, const char *others);

/* For a touch: asks for those too. It needs an open session. */
void web_desk_take_scanners(struct web_desk *web);

/* Waits until it has to be pumped, or @fd is readable. */
void web_desk_wait(const struct web_desk *web, int fd);

/* Adds a record of @line, as the page has it. */
void web_desk_add_line(const struct web_desk *web, struct pubscan_event *event,
		       const struct tally_line *line);

/* The settings as they are now, to be freed. NULL if they cannot be read. */
struct settings *web_desk_read_settings(const struct web_desk *web);

/* Takes up the shop's language by the tally and those @settings. */
void web_desk_follow_language(struct web_desk *web, const struct settings *settings);

/* What the page is told if there are no settings. */
struct reply web_desk_no_settings(void);

/* These need an open session, and are false if the tally has failed. */
bool web_desk_command(struct web_desk *web, const char *line);
bool web_desk_touch(struct web_desk *web, const struct touch *touch);
bool web_desk_send(struct web_desk *web, const struct settings *settings, const char *supplier,
		   struct sending *sending);

/* Claims that it still has will linger. */
void web_desk_finish(struct web_desk *web);

#endif
