/* SPDX-License-Identifier: MIT */
/* The claims as one daemon leaves them for the next. */
#ifndef DAEMON_BUS_CLAIMS_FILE_H
#define DAEMON_BUS_CLAIMS_FILE_H

#include <systemd/sd-id128.h>

#include "host/event/bus.h"
#include "host/settings/match.h"

/* claims.c has the table. The values are stored. */
enum claim_state {
	CLAIM_HELD,
	CLAIM_KEPT,
	CLAIM_RESERVED,
};

/**
 * struct claim_terms - all that outlives a daemon
 * @name: the holder's unique name on the bus, or "" once it has gone
 * @purpose: what its scans are for, or ""
 * @linger_s: for how long it is kept or reserved after its holder has gone
 * @time_us: on CLOCK_BOOTTIME: when a held claim's holder was last seen, or when another one ends
 */
struct claim_terms {
	char scanner[SCANNER_ID_MAX + 1];
	enum claim_state state;
	char name[256];
	uid_t uid;
	char purpose[BUS_PURPOSE_MAX + 1];
	unsigned int linger_s;
	u64 time_us;
};

struct claims_file {
	/* The folder, which is borrowed, or -1. */
	int dir;
	/* The file in memory that is used if that folder is full, or -1. */
	int memory;
	/* Unique names start again with each bus. */
	sd_id128_t bus_id;
};

static inline u64 claims_now_us(void)
{
	return clock_ns(CLOCK_BOOTTIME) / 1000;
}

/* Replaces the saved claims. */
int claims_file_write(struct claims_file *file, const struct claim_terms *all, size_t count);

typedef void (*claim_terms_fn)(void *data, const struct claim_terms *terms, bool same_bus);

/* Visits the last daemon's claims. The second is for a file that is open. */
void claims_file_read(struct claims_file *file, claim_terms_fn visit, void *data);
void claims_file_parse(FILE *saved, sd_id128_t bus_id, claim_terms_fn visit, void *data);

#endif
