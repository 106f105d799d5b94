/* SPDX-License-Identifier: MIT */
/* How a command uses libpubscan-client: it keeps the last status, and prints notices. */
#ifndef CLIENT_FEED_H
#define CLIENT_FEED_H

#include <pubscan/client.h>
#include <stdbool.h>

#include "host/common/util.h"

/* How long a page has to come back: after it was left, and after its server has ended. */
#define PAGE_RELOAD_S 5
#define SERVER_RESTART_S 10
#define SERVER_RESTART_TEXT "10"

/**
 * struct feed_options - the client's options of the same names, and these
 * @is_for_page: a page shows the state, so a refused claim is neither printed nor a failure.
 * The claims outlast a server that dies
 * @is_patient: neither a refused claim nor a daemon that is away is a failure
 */
struct feed_options {
	bool session, claim, all, waiting, is_for_page, is_patient;
	const char *scanner, *after, *cursor_file, *purpose, *except;
};

/**
 * struct feed - made by feed_open()
 * @status: a copy of the last
 * @scan: the next, which has come and has not been taken; or NULL
 * @has_changed: a status has come. The caller clears this, and the two after it
 * @has_missed: one has said that scans were missed
 * @n_strays: how many scans its purpose has lost, as their scanner was not claimed
 * @is_claiming: the last status had `claim` 1. Set it at a release, to wait for that one's end
 * @stops_at_status: feed_poll() and feed_next() return for each
 * @error: the client's, once it has failed
 */
struct feed {
	struct pubscan_client *client;
	struct pubscan_event *status;
	const struct pubscan_event *scan;
	bool has_changed, has_missed;
	unsigned int n_strays;
	bool is_claiming, stops_at_status, is_for_page;
	int interrupt, error;
};

/* Prints the cause of a failure. Later notices, as of missed scans, go to standard error too. */
int feed_open(struct feed **feed, const struct feed_options *options);

/* Whether there is a @scan. If not, wait for pubscan_client_fd(). */
bool feed_poll(struct feed *feed);

/* Takes that scan, or gives NULL. It lasts until the next call that may fetch one. */
const struct pubscan_event *feed_take(struct feed *feed);

enum feed_result {
	FEED_SCAN,
	FEED_STATUS,
	/* SIGINT or SIGTERM came. */
	FEED_INTERRUPTED,
	/* This plus the index of the caller's descriptor that is readable. */
	FEED_INPUT,
};

#define FEED_INPUTS 2

/* Waits for a scan, or for those @inputs that are not -1. Gives a feed_result, or fails. */
int feed_next(struct feed *feed, const int inputs[FEED_INPUTS]);

/* Whether a status is of a daemon that answers. */
bool feed_has_daemon(const struct pubscan_event *status);

/* Whether its client wants to claim, and has none of the scanners that there are. */
bool feed_is_shut_out(const struct pubscan_event *status);

/* Adds a status as a page gets it: `daemon`, `missed` and `scanners`. */
void feed_add_state(struct pubscan_event *event, const struct pubscan_event *status, bool missed);

void feed_close(struct feed *feed);
DEFINE_CLEANUP(struct feed *, feed_close)

#endif
