/* SPDX-License-Identifier: MIT */
/* Keeps in touch with the daemon: finds it, lists and claims its scanners, and takes its pulse. */
#ifndef CLIENT_LIBRARY_WATCH_H
#define CLIENT_LIBRARY_WATCH_H

#include "sequence.h"

/**
 * struct watch - starts zeroed, but for the first three
 * @cause: why the daemon is away, as a status has it, or NULL; @message says it in English
 * @is_stale: the daemon or its scanners have changed, so a look is due
 * @claims_due: that look also claims. A claim that fails changes properties, so those must not
 * @asks_again: and does so for other programs' scanners too
 * @is_settled: the daemon is known, and all claims have been answered, so scans can be given
 * @is_leaving: the claims end in @leave_ticks, and their scans may not all have come
 * @has_news: the status may have changed
 * @has_left: it has to be told even if it has not
 * @looking: the call that the look waits for
 * @pinged_at: with @ping, counted in @ticks
 */
struct watch {
	struct link *link;
	struct roster *roster;
	struct sequence *sequence;

	const char *cause;
	char message[256];
	bool is_stale, claims_due, asks_again, is_settled, is_leaving, has_news, has_left;
	unsigned int leave_ticks, ticks, pinged_at;
	sd_bus_slot *looking, *ping;
};

void watch_start(struct watch *watch);

/* Does one step of what the bus and the clock have for us. False if there is none. */
bool watch_advance(struct watch *watch);

/* After the option `claim` has been turned on, and after it has been turned off. */
void watch_claim(struct watch *watch);
void watch_release(struct watch *watch, unsigned int seconds);

/* Lets go of all that belongs to the bus. */
void watch_stop(struct watch *watch);

#endif
