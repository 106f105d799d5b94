/* SPDX-License-Identifier: MIT */
/*
 * Giving the lines of the notes their ids in a tally. A row that is seen for the first time
 * continues a line that has gone, or else is a new one.
 */
#ifndef DESK_IDENTIFY_H
#define DESK_IDENTIFY_H

#include "core/deliveries/store.h"
#include "desk/store/tally.h"

struct identity {
	int64_t first_line, issue;
};

/**
 * struct identifying - the deliveries of one barcode
 * @family: their name
 * @identities: gets one for each of the @count, from the @first
 */
struct identifying {
	struct tally *tally;
	const struct pubscan_deliveries *deliveries;
	const char *family;
	int today;
	const struct delivery *first;
	size_t count;
	struct identity *identities;
};

/* Also stores that the notes have these lines. The tally has no delivery of the family yet. */
int identify_lines(const struct identifying *work);

#endif
