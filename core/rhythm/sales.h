/* SPDX-License-Identifier: MIT */
/* One title's sightings, made ready for weighing theories against them. */
#ifndef CORE_RHYTHM_SALES_H
#define CORE_RHYTHM_SALES_H

#include "theory.h"

#define WINDOWS_MAX 9

/**
 * struct sale - one sighting
 * @weight: how many independent observations it is worth
 * @start: when its issue starts by the current theory, or NO_START
 * @odd: it differs from the others in digits that the theory does not explain
 */
struct sale {
	struct sighting seen;
	double weight;
	int start;
	bool odd;
};

#define NO_START INT32_MIN

/**
 * struct sales - the newest first
 * @addon_len: what most recent ones have. The others are left out
 * @ends: for each window, how many sales it has. Each is about twice the one before; the last has
 * all
 * @typical: a recent sale that is unlikely to be a misread or a stale copy
 */
struct sales {
	struct sale *all;
	size_t count;
	size_t addon_len;
	size_t ends[WINDOWS_MAX];
	size_t windows;
	const struct sale *typical;
};

/* Takes the sorted @sightings of one @edition, or of all if that is -1. @sales->all has room for
 * them. */
void sales_take(struct sales *sales, const struct sighting *sightings, size_t count, int edition);

/* Sets each sale's @start by a dated @theory's pattern. Returns a sale that it fits, or NULL. */
const struct sale *sales_date(struct sales *sales, const struct theory *theory);

/* The same for a running number, with the typical sale's issue starting on its day. */
const struct sale *sales_count(struct sales *sales, const struct theory *theory);

#endif
