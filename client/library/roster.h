/* SPDX-License-Identifier: MIT */
/* The scanners that a client has seen, and its claims on them. The daemon alone decides those. */
#ifndef CLIENT_LIBRARY_ROSTER_H
#define CLIENT_LIBRARY_ROSTER_H

#include <sys/queue.h>

#include "link.h"
#include "options.h"

/**
 * struct roster_entry - a scanner, which is remembered while it is unplugged
 * @properties: as the daemon last gave them
 * @was_ours: we have had its claim at some time
 * @is_theirs: another program had it when we last asked
 * @theirs_until: its scans in the backlog up to this seq may be that program's
 * @refusal: why the last claim failed, or ""
 */
struct roster_entry {
	TAILQ_ENTRY(roster_entry) link;
	struct pubscan_event *properties;
	char *id, *path;
	bool is_present, was_ours, is_theirs;
	uint64_t theirs_until;
	char refusal[200];
	sd_bus_slot *claiming;
};

struct roster {
	TAILQ_HEAD(, roster_entry) list;
	struct link *link;
	const struct client_options *options;
};

/* Takes the reply to GetManagedObjects. */
int roster_read(struct roster *roster, sd_bus_message *reply);

/* NULL if it has not been seen. */
struct roster_entry *roster_find(const struct roster *roster, const char *id);

/* Sends a claim for each that is there, but only @again for another program's. */
int roster_claim(struct roster *roster, bool again);
void roster_release(struct roster *roster, unsigned int seconds);

/* Call with the daemon's last seq, once the claims have been answered. */
void roster_settle(struct roster *roster, uint64_t last_seq);

/* For a daemon whose seq counts anew. */
void roster_forget_seqs(struct roster *roster);

/* Whether its scans are left to another program. A client that only listens leaves none. */
bool roster_leaves_alone(const struct roster *roster, const struct roster_entry *entry);

/* Whether we want the claim of a scanner, and do not have it; and that of each that is there. */
bool roster_lacks(const struct roster *roster, const struct roster_entry *entry);
bool roster_is_shut_out(const struct roster *roster);

/* For a daemon that has gone. */
void roster_unplug_all(struct roster *roster);
void roster_clear(struct roster *roster);

#endif
