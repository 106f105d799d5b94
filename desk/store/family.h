/* SPDX-License-Identifier: MIT */
/* Fetching from a tally all that sharing needs to know of the issues that share a barcode. */
#ifndef DESK_STORE_FAMILY_H
#define DESK_STORE_FAMILY_H

#include "core/common/buffer.h"
#include "core/identifier/possible_codes.h"
#include "tally.h"
#include "desk/rules/line.h"
#include "desk/rules/share.h"

/* The row of `copies` that a struct scanned_copies is from. */
struct family_scan {
	int64_t id;
	char barcode[GTIN_SIZE + ADDON_SIZE];
};

/**
 * struct family - starts zeroed
 * @sharing: has no consignment if the tally has no such family
 * @models: for each consignment, a line with no status and no copies
 * @rows: for each of the scans
 */
struct family {
	struct sharing sharing;
	struct tally_line **models;
	struct family_scan *rows;
	struct buffer consignments, sent, scans, model_buffer, row_buffer, texts;
};

/* With the scans of one @side. For returns, what is claimed as short is not delivered. */
int family_load(struct tally *tally, enum tally_side side, const char *name, struct family *family);
void family_clear(struct family *family);

/* The same, shared out. A @family that was used before is cleared. */
int family_load_shared(struct tally *tally, enum tally_side side, const char *name,
		       struct family *family);

/* Stands for what one @supplier delivered of the issue @since. Above 0, and exact in JavaScript. */
int64_t family_key(const char *name, int since, const char *supplier);

/* Whether the tally knows of a delivery that has an add-on after this @gtin. */
int family_has_addons(struct tally *tally, const char *gtin);

/* The numbers by which the table `returned` knows a barcode. */
struct barcode_numbers {
	int64_t gtin, addon;
};

struct barcode_numbers family_numbers(const char *gtin, const char *addon);

/* Borrows the texts from the first columns of @row, and gives the line no figures. */
void line_read(struct tally_line *line, sqlite3_stmt *row);

#endif
