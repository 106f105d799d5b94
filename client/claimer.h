/* SPDX-License-Identifier: MIT */
/*
 * Claims scanners for a client, and remembers which it has and which belong to others. Every client
 * goes through this, and the daemon alone decides.
 */
#ifndef CLIENT_CLAIMER_H
#define CLIENT_CLAIMER_H

#include <search.h>

#include "calls.h"

/* How long a page has to come back: after it was left, and after its server has ended. */
#define PAGE_RELOAD_S 5
#define SERVER_RESTART_S 10

/* Starts zeroed, but for the first four. */
struct claimer {
	/* What the claims are for, or NULL. */
	const char *purpose;
	/* For how long they outlast the client, unless it leaves. */
	unsigned int linger_s;
	/* It leaves a reserved scanner to the page that may come back. */
	bool waiting;
	/* It does not print why it cannot claim. */
	bool quiet;
	/* The ids of the scanners that it has claimed, and of those that another program had. */
	void *ours, *theirs;
	/* It has released them all, and claimed none since. */
	bool released;
};

/* Claims a scanner, and prints why if it cannot. One that is another's is not tried again. */
bool claimer_claim(struct claimer *claimer, sd_bus *bus, const char *daemon, const char *path,
		   const char *id);

/* After this it is. */
void claimer_forget_others(struct claimer *claimer);

/* Ends all claims in so many @seconds. Only for 0 does it wait for the daemon's answer. */
void claimer_leave_all(struct claimer *claimer, sd_bus *bus, const char *daemon,
		       unsigned int seconds);

bool claimer_has_claimed(const struct claimer *claimer, const char *id);
bool claimer_leaves_alone(const struct claimer *claimer, const char *id);
void claimer_clear(struct claimer *claimer);

#endif
