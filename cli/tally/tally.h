/* SPDX-License-Identifier: MIT */
/* The returns tally: an SQLite file with a row for each scan. */
#ifndef CLI_TALLY_TALLY_H
#define CLI_TALLY_TALLY_H

#include <pubscan.h>

#include "host/common/util.h"

/**
 * struct tally_line - the copies of one issue with one status; absent texts are ""
 * @code: the ISSN, ISBN or ISMN with its label
 * @barcode: GTIN+ADDON, or what was scanned if it is no GTIN
 */
struct tally_line {
	const char *title, *code, *barcode, *issue, *issue_start, *status, *price, *currency;
	bool is_gtin;
	int64_t copies;
};

/* The status of a copy that is due for credit. */
#define STATUS_DUE "due"

typedef void (*tally_line_fn)(void *data, const struct tally_line *line);

struct tally;

/*
 * A function that fails returns a negative errno, and tally_error() then gives the cause for
 * people. So *@tally is set even if opening fails, and has to be closed unless it is NULL.
 * Only a @desk can add copies. It creates the file, or migrates one of an older schema.
 */
int tally_open(struct tally **tally, const char *path, bool desk);
const char *tally_error(const struct tally *tally);
void tally_close(struct tally *tally);
DEFINE_CLEANUP(struct tally *, tally_close)

/* For a desk: what to claim scanners for, so that the scans are known as this tally's. */
const char *tally_purpose(const struct tally *tally);

/* Whether no other desk had the tally open when this one opened it. */
bool tally_desk_is_alone(const struct tally *tally);

/* 1 if the scan with this `cursor` was counted, even if it was taken back later. */
int tally_has_scan(struct tally *tally, const char *cursor);

/*
 * Counts a copy, and once that is on the disk calls @visit with its line. Returns 1, or 0 for a
 * scan whose `cursor` the tally has seen.
 */
int tally_add(struct tally *tally, const struct pubscan_event *event, const char *status,
	      tally_line_fn visit, void *data);

/* The same for taking back the last copy, which for a desk is its own last; 0 for none. */
int tally_undo(struct tally *tally, tally_line_fn visit, void *data);

/* Every line: those that are due first, then by status, title and issue. */
int tally_read(struct tally *tally, tally_line_fn visit, void *data);

#endif
