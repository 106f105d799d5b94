/* SPDX-License-Identifier: MIT */
/*
 * What the daemon learns of each title from the scans of a till. A scan only looks its title up,
 * and leaves word of itself. A thread adds that to the ledger, infers anew and saves.
 */
#ifndef DAEMON_RHYTHMS_RHYTHMS_H
#define DAEMON_RHYTHMS_RHYTHMS_H

#include "host/settings/lists.h"
#include "findings.h"
#include "ledger.h"

/* Starts zeroed. */
struct rhythms {
	struct findings findings;
	/* The scan's own thread has these three: the last scan had need of a rhythm. */
	bool was_needed, running;
	pthread_t thread;

	/* Held only to pass these on. */
	pthread_mutex_t inbox_lock;
	pthread_cond_t wake;
	/* Of struct sale_seen. */
	struct buffer inbox;
	/* When the thread has work, or 0; and when it may save next. On CLOCK_MONOTONIC. */
	u64 due_ns, next_save_ns;
	bool ending;

	/* Held while working on these, and on the findings. No scan takes it. */
	pthread_mutex_t work_lock;
	struct ledger ledger;
	bool has_read, unsaved;
};

struct rhythm_source rhythms_source(struct rhythms *rhythms);

/* For the loader, with the rhythms as @data. Reads the ledger the first time; a profile has a say
 * in what is inferred. */
void rhythms_follow_lists(void *data, const struct lists *lists, unsigned int kinds);

/* Takes note of a scan that was decoded with @options, if it is a sale of a periodical. */
void rhythms_learn(struct rhythms *rhythms, const struct pubscan_options *options,
		   const struct pubscan_event *event, bool claimed);

/* Brings the ledger up to date, and keeps it so until rhythms_unlock(). It may have to wait. */
const struct ledger *rhythms_lock(struct rhythms *rhythms);
void rhythms_unlock(struct rhythms *rhythms);

/* Saves what is left, and waits for that. */
void rhythms_close(struct rhythms *rhythms);

#endif
