/* SPDX-License-Identifier: MIT */
/* Fetching from a tally all that sharing needs to know of the issues that share a barcode. */
#ifndef DESK_STORE_FAMILY_H
#define DESK_STORE_FAMILY_H

#include "desk/rules/share.h"
#include "piles.h"
#include "sent.h"

/**
 * struct family - starts zeroed
 * @sharing: has no consignment if the tally has no such family
 * @models: of struct tally_line: for each consignment, one with no status and no copies
 * @piles: of struct pile, one for each of the scans
 * @claims: of struct arrived_row, the oldest first
 * @wants_arrivals: given: they are counted in for returns too, even with no claim
 */
struct family {
	struct sharing sharing;
	GArray *models, *piles, *claims;
	bool wants_arrivals;

	GArray *consignments, *arrivals, *sent, *scans;
	GStringChunk *texts;
};

/*
 * With the scans of one @side. For returns, what is claimed as short is not delivered. A @family
 * that was used before is cleared.
 */
int family_load(struct tally *tally, enum tally_side side, const char *name, struct family *family);
void family_clear(struct family *family);

static inline struct tally_line *family_model(const struct family *family, size_t consignment)
{
	return &g_array_index(family->models, struct tally_line, consignment);
}

/* The line @id among its arrivals, or NULL. */
struct arrival *family_find_line(const struct family *family, int64_t id);

/* Writes the name of the family that the notes have the line @id in, or "". */
int family_of_line(struct tally *tally, int64_t id, char name[FAMILY_SIZE]);

/* Stores the line of all that names none yet, in one family or with NULL in all. */
int family_bind(struct tally *tally, const char *name);

#endif
