/* SPDX-License-Identifier: MIT */
/* Working out the lines that a tally's open copies come to. They are never stored. */
#ifndef DESK_LISTING_H
#define DESK_LISTING_H

#include "desk/store/side.h"

const struct side *listing_side(const struct tally *tally);

/* Makes every line, sorted. @with_uncounted adds the issues that should have copies, and have none.
 */
int listing_make_all(struct tally *tally, struct tally_lines *lines, bool with_uncounted);

/* The same for those with copies, in a transaction of its own. */
int listing_read_open(struct tally *tally, struct tally_lines *lines);

/* Makes those that a scan of @barcode can move. @family may be "". */
int listing_make_some(struct tally *tally, struct tally_lines *lines, const char *barcode,
		      const char *family);

#endif
