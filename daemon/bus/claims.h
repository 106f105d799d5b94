/* SPDX-License-Identifier: MIT */
/* Who gets a scanner's scans. claims.c has the rule. */
#ifndef DAEMON_BUS_CLAIMS_H
#define DAEMON_BUS_CLAIMS_H

#include "daemon/scanner/scanner.h"
#include "claims_file.h"

/**
 * struct claim - a scanner that is not free
 * @track: NULL once the holder has gone
 * @timer: notes that the holder is still there, or else ends the claim
 * @left_unseen: its holder went while no daemon ran, so no one knows when
 */
struct claim {
	LIST_ENTRY(claim) link;
	struct claims *claims;
	struct known_scanner *known;
	struct claim_terms terms;
	sd_bus_track *track;
	sd_event_source *timer;
	bool left_unseen;
};

/* Starts zeroed, but for the first three. */
struct claims {
	sd_bus *bus;
	struct scanner_set *scanners;
	struct claims_file file;
	u64 failures;
	LIST_HEAD(, claim) list;
};

/* Who asks for a scanner. One that is @waiting lets a page come back first. */
struct claimant {
	const char *name;
	uid_t uid;
	const char *purpose;
	bool waiting;
};

/* The held or kept claim on the scanner @id, or NULL. */
struct claim *claims_find(const struct claims *claims, const char *id);

/* The claim that a scan belongs to, given its time of day; NULL if it is everyone's. */
const struct claim *claims_find_owner(const struct claims *claims, const char *id, u64 time_ns);

/* Either argument may be NULL. */
bool claim_is_held_by(const struct claim *claim, const char *name);

/* Sets @error to Busy if the scanner @id belongs to another connection than @name. */
int claims_check_others(const struct claims *claims, const char *id, const char *name,
			sd_bus_error *error);

/* Reads a call's next argument, and sets @error unless it is a valid purpose. */
int claims_read_purpose(sd_bus_message *call, bool may_be_empty, const char **purpose,
			sd_bus_error *error);

/* 1 for a new claim, 0 for one that goes on. Sets @error if the rule refuses it. */
int claims_take(struct claims *claims, struct known_scanner *known, const struct claimant *claimant,
		sd_bus_error *error);

void claim_set_linger(struct claim *claim, unsigned int seconds);
void claim_leave(struct claim *claim, unsigned int seconds);
void claim_end(struct claim *claim);

/*
 * Takes over the last daemon's claims, even those whose time is up: what waits in the module's
 * queue may be theirs. claims_end_overdue() then ends those.
 */
void claims_restore(struct claims *claims);
void claims_end_overdue(struct claims *claims);

/* Frees them, and leaves them saved for the next daemon. */
void claims_clear(struct claims *claims);

#endif
