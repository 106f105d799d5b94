/* SPDX-License-Identifier: MIT */
/* Claims. One belongs to a bus connection, and outlasts replugging and a restart of the daemon. */
#ifndef DAEMON_BUS_CLAIMS_H
#define DAEMON_BUS_CLAIMS_H

#include <systemd/sd-bus.h>

#include "daemon/scanner/scanner.h"

struct claim {
	LIST_ENTRY(claim) link;
	struct claims *claims;
	struct known_scanner *known;
	/* The claimant's unique name on the bus, and its user. */
	char *name;
	uid_t uid;
	sd_bus_track *track;
};

/* Starts zeroed, but for the first three. */
struct claims {
	sd_bus *bus;
	struct scanner_set *scanners;
	/* The folder in which claims outlive a restart, or -1. */
	int runtime_dir;
	LIST_HEAD(, claim) list;
};

/* The claim on the scanner @id, or NULL. */
struct claim *claims_find(const struct claims *claims, const char *id);

/* Fails if the connection @name has gone. */
int claims_take(struct claims *claims, struct known_scanner *known, const char *name, uid_t uid);
void claim_end(struct claim *claim);

/* Either argument may be NULL. */
bool claim_is_held_by(const struct claim *claim, const char *name);

/* Takes over the last daemon's claims whose holders are still on the bus. */
void claims_restore(struct claims *claims);

/* Frees them, and leaves them saved for the next daemon. */
void claims_clear(struct claims *claims);

#endif
