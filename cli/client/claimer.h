/* SPDX-License-Identifier: MIT */
/* Claims scanners for a client, and remembers which it has and which belong to others. */
#ifndef CLI_CLIENT_CLAIMER_H
#define CLI_CLIENT_CLAIMER_H

#include <search.h>

#include "calls.h"

/* Starts zeroed, but for the first three. */
struct claimer {
	/* What the claims are for, or NULL. */
	const char *purpose;
	/* For how long they outlast the client, unless it releases them. */
	unsigned int linger_s;
	/* It does not print why it cannot claim. */
	bool quiet;
	/* The ids of the scanners that it has claimed, and of those that another program had. */
	void *ours, *theirs;
};

/* Claims a scanner, and prints why if it cannot. One that is another's is never tried again. */
bool claimer_claim(struct claimer *claimer, sd_bus *bus, const char *daemon, const char *path,
		   const char *id);

void claimer_release_all(struct claimer *claimer, sd_bus *bus, const char *daemon);

bool claimer_has_claimed(const struct claimer *claimer, const char *id);
bool claimer_leaves_alone(const struct claimer *claimer, const char *id);
void claimer_clear(struct claimer *claimer);

#endif
