/* SPDX-License-Identifier: MIT */
/* A table of past sales, as a till exports it or as the daemon keeps it. */
#ifndef CORE_HISTORY_HISTORY_H
#define CORE_HISTORY_HISTORY_H

#include "core/rhythm/sightings.h"
#include "till_roll.h"

/**
 * struct history - what was read; starts zeroed but for @keep_names
 * @keep_names: each title's note becomes the first name that the table has for it
 * @rows: how many there were
 * @sales: how many of them were of a periodical with its add-on
 * @no_addon: how many were of a periodical without it
 * @bad: how many faults were reported
 * @doubt: from till_roll_doubt()
 */
struct history {
	struct sightings sightings;
	bool keep_names;
	size_t rows;
	size_t sales;
	size_t no_addon;
	size_t bad;
	char doubt[ROLL_DOUBT_SIZE];
};

/* Takes over @fd, from input_file_open(). Every error is reported. */
int history_read(struct history *history, const struct table_source *source, int fd);

/* Counts one row, of any product. @name may be NULL. -ENOMEM. */
int history_add(struct history *history, const char *gtin, const char *addon, int day, int count,
		const char *name);

#endif
