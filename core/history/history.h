/* SPDX-License-Identifier: MIT */
/* A table of past sales, as a till exports it or as the daemon keeps it. */
#ifndef CORE_HISTORY_HISTORY_H
#define CORE_HISTORY_HISTORY_H

#include "core/rhythm/sightings.h"
#include "core/table/table.h"

/**
 * struct history - what was read; starts zeroed but for @keep_names
 * @keep_names: each title's note becomes the first name that the table has for it
 * @rows: how many there were
 * @sales: how many of them were of a periodical with its add-on
 * @no_addon: how many were of a periodical without it
 * @bad: how many faults were reported
 */
struct history {
	struct sightings sightings;
	bool keep_names;
	size_t rows;
	size_t sales;
	size_t no_addon;
	size_t bad;
};

/* Takes over @fd, from input_file_open(). Every error is reported. */
int history_read(struct history *history, const struct table_source *source, int fd);

/**
 * struct till_roll - a reader of every row by itself
 * @take: gets the day of each that has one. @code is NULL for what has none, and a refund's @count
 * is negative. It returns 0, or a negative errno to stop
 * @bad: how many faults were reported
 */
struct till_roll {
	int (*take)(void *data, const struct code *code, int day, int count);
	/* Only these codes' faults are reported. */
	bool (*wants)(void *data, const struct code *code);
	void *data;
	size_t bad;
};

/* As history_read(). */
int history_read_roll(struct till_roll *roll, const struct table_source *source, int fd);

/* Counts one row, of any product. @name may be NULL. -ENOMEM. */
int history_add(struct history *history, const char *gtin, const char *addon, int day, int count,
		const char *name);

#endif
