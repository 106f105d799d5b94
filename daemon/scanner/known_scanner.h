/* SPDX-License-Identifier: MIT */
/* What is remembered of a scanner by its id, whether it is plugged in or not. */
#ifndef DAEMON_SCANNER_KNOWN_SCANNER_H
#define DAEMON_SCANNER_KNOWN_SCANNER_H

#include <sys/queue.h>

#include "host/settings/match.h"

enum counter {
	COUNTER_SCANS,
	COUNTER_LOST,
	COUNTER_OVERSIZE,
	COUNTER_FRAGMENTS,
	COUNTER_LINE_ERRORS,
	COUNTER_DISABLED,
	COUNTER_NOT_RETYPED,
	COUNTER_PERIODICALS,
	COUNTER_NO_ADDON,
	COUNTER_UNLISTED,
	COUNTER_ADDONS_GLUED,
	COUNTER_ADDONS_APART,
	COUNTER_ADDONS_LATE,
	N_COUNTERS,
};

struct known_scanner {
	LIST_ENTRY(known_scanner) link;
	char id[SCANNER_ID_MAX + 1];
	/* Of its object on the bus. */
	char *path;
	bool plugged_in;
	/* Its scans are one client's. daemon/bus/claims.c knows whose. */
	bool claimed;
	/* It is not claimed, but a reservation points to it, so it may not be forgotten. */
	bool reserved;
	bool disabled;
	/* When its last scan came, if that was a code without an add-on; else 0. */
	u64 bare_code_ns;
	u64 counts[N_COUNTERS];
};

LIST_HEAD(known_scanners, known_scanner);

struct known_scanner *known_find(struct known_scanners *all, const char *id);

/* Finds or makes one; NULL without memory. */
struct known_scanner *known_get(struct known_scanners *all, const char *id);
void known_free_all(struct known_scanners *all);

/* Adds to a count, and logs it now and then if it counts a fault. */
void known_count(struct known_scanner *known, enum counter counter, u64 more);

/* Adds the difference between a reader's counters @now and @seen, and sets @seen to @now. */
void known_add_reader_counts(struct known_scanner *known, struct pubscan_counters *seen,
			     const struct pubscan_counters *now);

const char *known_counter_name(enum counter counter);

#endif
