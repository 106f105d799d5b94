/* SPDX-License-Identifier: MIT */
/*
 * The last check before a note is sent: for one supplier and one issue, no more copies are credited
 * and claimed than were invoiced. It adds up what is stored, and knows nothing of the sharing out.
 */
#ifndef DESK_RULES_LAST_CHECK_H
#define DESK_RULES_LAST_CHECK_H

#include "host/common/util.h"

/**
 * struct line_sums - of one delivery line, with the notes that are being sent
 * @invoiced: by its note as that is now: 0 if it has gone, and -1 if it has no count
 * @claimed: less what has been taken back, and @ever_claimed not
 * @invoiced_then: with @credited_then, what its last claim went by
 */
struct line_sums {
	int64_t invoiced, returned, claimed, ever_claimed, invoiced_then, credited_then;
};

/* How many copies are too many. Credit notes have @taken_off so many of the @lines' copies. */
int64_t last_check_excess(const struct line_sums *lines, size_t count, int64_t taken_off);

#endif
