/* SPDX-License-Identifier: MIT */
/* The daemon's scans, each once and in order, across restarts of the daemon and of the bus. */
#ifndef CLI_CLIENT_FEED_H
#define CLI_CLIENT_FEED_H

#include <pubscan.h>

#include "host/event/bus.h"
#include "host/settings/settings.h"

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

/* Replaces the settings for decoding with the daemon's own. False if it does not tell them. */
bool feed_get_lists(struct feed *feed, struct settings *settings);

/* Asks a scanner for its "good" or "error" beep. False if it has none. */
bool feed_beep(struct feed *feed, const char *scanner, const char *beep);
void feed_close(struct feed *feed);
DEFINE_CLEANUP(struct feed *, feed_close)

#endif
