/* SPDX-License-Identifier: MIT */
/* The sightings that the daemon keeps, within bounds, and their files. It has no locks. */
#ifndef DAEMON_RHYTHMS_LEDGER_H
#define DAEMON_RHYTHMS_LEDGER_H

#include "host/sightings/file.h"

struct sale_seen {
	char gtin[GTIN_SIZE], addon[ADDON_SIZE];
	int day;
	bool claimed;
	const struct profile *profile;
};

/**
 * struct ledger - starts zeroed
 * @all: what rhythms are inferred from
 * @unclaimed: the part of it that every client could have heard
 * @foreign_file: a file is a newer pubscan's, and must not be written over
 * @full_on: the day on which it was last found full of newer sightings
 * @forgot: old days have been dropped. The caller clears this
 */
struct ledger {
	struct history all, unclaimed;
	bool foreign_file;
	int full_on;
	bool forgot;
	u64 failures;
};

void ledger_read(struct ledger *ledger);

/* False if there is no room for it. */
bool ledger_add(struct ledger *ledger, const struct sale_seen *sale);

/* Logs a failure, and is then false. */
bool ledger_write(struct ledger *ledger);
void ledger_clear(struct ledger *ledger);

#endif
