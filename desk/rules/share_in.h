/* SPDX-License-Identifier: MIT */
/*
 * Counting the copies that come in with one barcode against its delivery lines, and what each line
 * is then short of. These are pure functions.
 *
 * A scan is matched to a line once, by its day. Copies that this line has no room for go to another
 * of the same issue, unless the clerk has named the line.
 */
#ifndef DESK_RULES_SHARE_IN_H
#define DESK_RULES_SHARE_IN_H

#include "share.h"

/* A delivery is waited for from so many days before its day on sale, until so many after. */
#define COMES_EARLY_DAYS 2
#define COMES_LATE_DAYS 6
/* And for so long if copies of it were claimed. */
#define CLAIMED_SHELF_DAYS 14

/* Adds the scans to the arrivals. One whose line has gone is left out. */
void share_in(const struct sharing *sharing);

/* The line for a @scan that has none yet. It is of the @supplier if that has the issue. */
struct arrival *share_in_match(const struct sharing *sharing, const struct scanned_copies *scan,
			       const char *supplier);

/* The same for a row of the table `arrived`; or NULL. */
struct arrival *share_in_find(const struct sharing *sharing, int day, const char *supplier);

/* NULL for NULL. */
struct arrival *share_in_first_line(const struct sharing *sharing, const struct consignment *own);

bool share_in_is_same_issue(const struct sharing *sharing, const struct arrival *one,
			    const struct arrival *other);

/* Whether an earlier day has brought copies of it from the same supplier. */
bool share_in_is_top_up(const struct sharing *sharing, const struct arrival *line);

/* Whether it is waited for on any day from @first to @last. */
bool share_in_is_expected(const struct sharing *sharing, const struct arrival *line, int first,
			  int last);

/**
 * struct balance - of a line
 * @invoiced: by its notes, but for what answers its claims; or -1 if that is unknown
 * @credited: what credit notes have taken off that, unasked
 * @shortfall: how many are short and not claimed. Negative for those that came after their claim
 * @extra: how many too many have come, that no claim has told of
 * @delivered: @invoiced less what is claimed and has still not come
 */
struct balance {
	int64_t invoiced, credited, shortfall, extra, delivered;
};

struct balance share_in_balance(const struct arrival *line);

/* What returns go by, after share_in(). */
int64_t share_in_delivered(const struct sharing *sharing, int consignment);

/* What is unsettled about copies that are too many to be returned, in English; or NULL. */
const char *share_in_doubt_excess(const struct sharing *sharing, int consignment);

/* What is unsettled about the shortfall of a line that has one, in English; or NULL. */
const char *share_in_doubt(const struct sharing *sharing, const struct arrival *line);

#endif
