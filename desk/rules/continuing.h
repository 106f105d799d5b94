/* SPDX-License-Identifier: MIT */
/* Whether a row that is seen for the first time is a correction of one that has gone. It is pure.
 */
#ifndef DESK_RULES_CONTINUING_H
#define DESK_RULES_CONTINUING_H

#include "host/common/util.h"

/* A row of the table `lines`, which describes its fields. */
struct delivery_record {
	int64_t id, row_id, first_row_id, may_continue, issue, gtin, addon, copies;
	const char *supplier, *note;
	int covers, day, recall, until;
};

/* The likelier, the higher. */
enum likeness {
	UNLIKE,
	/* It may correct that one, or be the next issue. */
	MAY_BE_ISSUE,
	/* It may correct that one, or be a top-up. */
	MAY_BE_LINE,
	/* From here on it continues that one. */
	DAY_MOVED,
	OTHER_VARIANT,
	RENAMED,
	RECOUNTED,
	SAME_ROW,
};

/* The two are of one title and add-on. Other issues may have that barcode if it @is_shared. */
enum likeness continuing_compare(const struct delivery_record *row,
				 const struct delivery_record *gone, bool is_shared, int today);

#endif
