/* SPDX-License-Identifier: MIT */
/* What is kept under a scanner's id while the scanner comes and goes: its claim and its counts. */
#ifndef DAEMON_LEDGER_H
#define DAEMON_LEDGER_H

#include "daemon.h"

enum counter {
	COUNTER_SCANS,
	COUNTER_LOST,
	COUNTER_OVERSIZE,
	COUNTER_FRAGMENTS,
	COUNTER_LINE_ERRORS,
	COUNTER_DISABLED,
	COUNTER_NOT_RETYPED,
	COUNTER_SERIALS,
	COUNTER_NO_ADDON,
	COUNTER_UNLISTED,
	N_COUNTERS,
};

struct ledger {
	LIST_ENTRY(ledger) link;
	struct daemon *daemon;
	char id[SCANNER_ID_MAX + 1];
	/* NULL while it is unplugged. */
	struct scanner *scanner;

	/* The claimant's unique name, or NULL. */
	char *claimant;
	uid_t claim_uid;
	sd_bus_track *claim_track;

	bool disabled;
	u64 counts[N_COUNTERS];
};

struct ledger *ledger_find(struct daemon *daemon, const char *id);

/* Finds or makes one; NULL without memory. */
struct ledger *ledger_get(struct daemon *daemon, const char *id);
void ledger_free_all(struct daemon *daemon);

/* Adds to a count, and logs it now and then if it counts a fault. */
void ledger_count(struct ledger *ledger, enum counter counter, u64 more);

/* Counts what a reader has counted since @seen, and brings that up to date. */
void ledger_catch_up(struct ledger *ledger, struct pubscan_counters *seen,
		     const struct pubscan_counters *now);

const char *ledger_counter_name(enum counter counter);

#endif
