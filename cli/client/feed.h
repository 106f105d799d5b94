/* SPDX-License-Identifier: MIT */
/* The daemon's scans, each once and in order, across restarts of the daemon and of the bus. */
#ifndef CLI_CLIENT_FEED_H
#define CLI_CLIENT_FEED_H

#include <pubscan.h>

#include "cli/flags/decode_context.h"
#include "host/event/bus.h"

struct feed;

struct feed_options {
	bool session;
	/* Claims every scanner that no other program has, those that come later too. */
	bool claim;
	/* With claim: gives just the scans for this purpose, starting with those in the backlog. */
	const char *purpose;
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
	/* The caller's file descriptor is readable. */
	FEED_INPUT,
	/* SIGINT or SIGTERM came. */
	FEED_INTERRUPTED,
};

/* These two print the cause of a failure, and notices such as missed scans, to standard error. */
int feed_open(struct feed **feed, const struct feed_options *options);
/* Waits for a scan, or for @fd unless that is -1. Returns a feed_result or a negative errno. */
int feed_next(struct feed *feed, int fd, struct pubscan_event *event);

/*
 * Has the daemon decode @code with the flags of @context, as of the day @on unless that is NULL or
 * a flag gives one. False if the daemon does not answer.
 */
bool feed_decode(struct feed *feed, const char *code, const char *on,
		 const struct decode_context *context, struct pubscan_event *event);

/* Asks a scanner for its "good" or "error" beep. False if it has none. */
bool feed_beep(struct feed *feed, const char *scanner, const char *beep);
void feed_close(struct feed *feed);
DEFINE_CLEANUP(struct feed *, feed_close)

#endif
