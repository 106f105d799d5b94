/* SPDX-License-Identifier: MIT */
/* Claims. One belongs to a bus connection, and outlasts replugging and a restart of the daemon. */
#ifndef DAEMON_BUS_CLAIMS_H
#define DAEMON_BUS_CLAIMS_H

#include <systemd/sd-bus.h>

#include "daemon/scanner/scanner.h"
#include "host/event/bus.h"

struct claim {
	LIST_ENTRY(claim) link;
	struct claims *claims;
	struct known_scanner *known;
	/* The claimant's unique name on the bus, and its user. */
	char *name;
	uid_t uid;
	/* What its scans are for, or "". */
	char purpose[BUS_PURPOSE_MAX + 1];
	/* NULL once the claimant has gone. */
	sd_bus_track *track;
	/* For how long it then waits for another, and the timer while it does. */
	unsigned int linger_s;
	sd_event_source *timer;
};

/* Starts zeroed, but for the first four. */
struct claims {
	sd_bus *bus;
	struct scanner_set *scanners;
	/* The folder in which claims outlive a restart, or -1. */
	int runtime_dir;
	/* The file in memory that takes them if that folder is full, or -1. */
	int memory;
	LIST_HEAD(, claim) list;
};

/* The claim on the scanner @id, or NULL. */
struct claim *claims_find(const struct claims *claims, const char *id);

/* Reads a call's next argument, and sets @error unless it is a valid purpose. */
int claims_read_purpose(sd_bus_message *call, const char **purpose, sd_bus_error *error);

/* Fails if the connection @name has gone. */
int claims_take(struct claims *claims, struct known_scanner *known, const char *name, uid_t uid,
		const char *purpose);
void claim_end(struct claim *claim);

#define CLAIM_LINGER_MAX_S 60

/* Only for a claim that has a purpose. */
void claim_set_linger(struct claim *claim, unsigned int seconds);

/* Gives a lingering claim to the connection @name, with no gap. Fails if that has gone. */
int claim_take_over(struct claim *claim, const char *name);

/* Either argument may be NULL. */
bool claim_is_held_by(const struct claim *claim, const char *name);

/*
 * Takes over the last daemon's claims. One that has a purpose is kept even if its holder has gone,
 * so that the scans in the module's queue go to that purpose. claims_end_abandoned() then ends it,
 * or lets it linger.
 */
void claims_restore(struct claims *claims);
void claims_end_abandoned(struct claims *claims);

/* Frees them, and leaves them saved for the next daemon. */
void claims_clear(struct claims *claims);

#endif
