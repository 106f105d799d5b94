/* SPDX-License-Identifier: MIT */
/* The daemon's scans, each once and in order, across restarts of the daemon and of the bus. */
#ifndef CLIENT_FEED_H
#define CLIENT_FEED_H

#include <poll.h>
#include <pubscan.h>

#include "host/event/bus.h"
#include "host/settings/settings.h"

struct feed;

struct feed_options {
	bool session;
	/* The caller has a loop of its own around feed_poll(), and shows the scanners' state. */
	bool embedded;
	/* With embedded: opens even if the bus or the daemon is away. */
	bool patient;
	/* With embedded: notices a daemon that has stopped answering. */
	bool watchful;
	/* Claims every scanner that no other program has, those that come later too. */
	bool claim;
	/* With claim: gives just the scans for this purpose, starting with those in the backlog. */
	const char *purpose;
	/* With claim: for how long the claims outlast the feed, unless it leaves. */
	unsigned int linger_s;
	/* With claim: leaves a reserved scanner to the page that may come back. */
	bool waiting;
	/* With claim: opens even if it is shut out, and tries again for as long as it is. */
	bool persistent;
	/* No other client has this purpose, so its earlier scans on any scanner are ours. */
	bool alone;
	/* The id of the one scanner to claim and to listen to, or NULL. */
	const char *scanner;
	/* Starts with the backlog's scans after after_seq, and not with the next scan. */
	bool from_backlog;
	uint64_t after_seq;
	/* The backlog that after_seq is from, or "" for the one that the daemon has. */
	char backlog_id[BUS_BACKLOG_ID_LEN + 1];
};

enum feed_result {
	/* @event holds the next scan. */
	FEED_SCAN,
	/* SIGINT or SIGTERM came. */
	FEED_INTERRUPTED,
	/* This plus the index of the caller's descriptor that is readable. */
	FEED_INPUT,
};

#define FEED_INPUTS 2

/* These two print the cause of a failure, and notices such as missed scans, to standard error. */
int feed_open(struct feed **feed, const struct feed_options *options);
/* Waits for a scan, or for those @inputs that are not -1. Returns a feed_result or a negative
 * errno. */
int feed_next(struct feed *feed, const int inputs[FEED_INPUTS], struct pubscan_event *event);

/* Whether @event now holds the next scan. If not, wait for feed_pollfd() or FEED_RETRY_MS. */
bool feed_poll(struct feed *feed, struct pubscan_event *event);

/* Whether feed_poll() may have one. */
bool feed_has_scan(struct feed *feed);
struct pollfd feed_pollfd(const struct feed *feed);

#define FEED_RETRY_MS 500
#define FEED_CURSOR_SIZE (BUS_BACKLOG_ID_LEN + 24)

/* Sets where to start from a scan's cursor or seq. False if @text is neither. */
bool feed_parse_cursor(const char *text, struct feed_options *options);

/* Writes a cursor for going on from here. False if the daemon has never been reached. */
bool feed_cursor(const struct feed *feed, char cursor[FEED_CURSOR_SIZE]);

/* Writes the cursor of the last scan before it was opened. */
void feed_first_cursor(const struct feed *feed, char cursor[FEED_CURSOR_SIZE]);

/* Whether the backlog has every scan after @cursor. */
bool feed_reaches(struct feed *feed, const char *cursor);

/* Whether it wants to claim, and has none of the scanners that there are. */
bool feed_is_shut_out(const struct feed *feed);

/* Ends its claims in @seconds, and makes no more. It still gives what is scanned under them. */
void feed_leave(struct feed *feed, unsigned int seconds);
void feed_claim_again(struct feed *feed);

/* How many scans its purpose has missed since the last call, as their scanner was not claimed. */
unsigned int feed_take_strays(struct feed *feed);

/* Whether the state has changed since the last call. */
bool feed_take_change(struct feed *feed);

/* Adds `daemon` and `missed`, each 0 or 1, and `scanners` with their `id`, `name` and `state`. */
void feed_add_state(struct feed *feed, struct pubscan_event *event);

/* Replaces the settings for decoding with the daemon's own. False if it does not tell them. */
bool feed_get_lists(struct feed *feed, struct settings *settings);

/* Asks a scanner for its "good" or "error" beep. False if it has none. */
bool feed_beep(struct feed *feed, const char *scanner, const char *beep);
void feed_close(struct feed *feed);
DEFINE_CLEANUP(struct feed *, feed_close)

#endif
