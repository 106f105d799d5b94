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
	/* NULL if the claimant went while no daemon was running. */
	sd_bus_track *track;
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

/* Either argument may be NULL. */
bool claim_is_held_by(const struct claim *claim, const char *name);

/*
 * Takes over the last daemon's claims. One that has a purpose is kept even if its holder has gone,
 * so that the scans in the module's queue go to that purpose. claims_end_abandoned() then ends it.
 */
void claims_restore(struct claims *claims);
void claims_end_abandoned(struct claims *claims);

/* Frees them, and leaves them saved for the next daemon. */
void claims_clear(struct claims *claims);

#endif
