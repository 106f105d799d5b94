/* SPDX-License-Identifier: MIT */
/* One supplier's note, from its cells to deliveries. */
#ifndef CORE_DELIVERIES_NOTE_H
#define CORE_DELIVERIES_NOTE_H

#include "layout.h"
#include "store.h"

/* In the column pubscan_note of a plain note, which leaves nothing to guess. */
#define PLAIN_NOTE_FORMAT "2"

#define LEFT_OUT_MAX 999999999

/* The rows whose code or count cannot be read, and as many of their copies as are known. */
struct left_out {
	int64_t rows, copies;
};

/**
 * struct delivery_note - one file, as it was read
 * @result: 0, or why it cannot be used
 * @rows: a delivery for each row, unjoined, with texts of their own. Its layout is the file's
 * @file: its path, among those texts
 * @supplier: for the rows that name none
 * @suppliers: the names of all, if its rows have several; or 0
 * @digest: of all that its rows say, in any order. Two copies of a file have the same
 * @first_day: with @last_day, of its rows, or 0
 */
struct delivery_note {
	int result;
	struct pubscan_deliveries *rows;
	uint32_t file;
	uint32_t supplier, suppliers;
	uint64_t digest;
	int first_day, last_day;
	size_t bad_rows, bad_cells;
	struct left_out left_out;
};

/**
 * struct note_interview - what the shop has said of a note, and what the note leaves open
 * @supplier: for the rows that name none, or NULL
 * @day: for the rows that lack the one that their @kind needs, or 0
 * @takes_off: its copies were short, whatever their sign
 * @deadline: for the rows that have none, or 0
 * @currency: for the rows that name none, or NULL
 * @fd: of the file, which may have been a pipe
 * @glance: gets a table_glance(), unless it is NULL
 * @header: from here on, filled in: a hash of the names of its columns
 * @columns: those that it has
 * @foot: the text below its rows
 * @rows_taking_day: those that lack that day, of which @rows_without_day cannot do without it
 * @lacks_deadline: the heading has one for its rows that cannot be read
 * @lacks_currency: a price such as 5.500 is unclear, and no currency is named
 * @date_order: the one that its dates were read by, or 0
 * @unclear_name: of the layout's unclear column
 * @sheet: with @unclear_count, as in struct table
 * @is_first_sheet: no sheet before it has codes
 * @other_sheet: the first other one that has, or ""
 */
struct note_interview {
	const char *supplier;
	enum note_kind kind;
	int day;
	bool takes_off;
	int deadline;
	const char *currency;
	int fd;
	struct pubscan_event *glance;

	uint64_t header, columns;
	char heading[HEADING_SIZE], foot[HEADING_SIZE], unclear_name[128];
	char sheet[SHEET_NAME_SIZE], other_sheet[SHEET_NAME_SIZE],
		unclear_count[UNCLEAR_COUNT_SIZE];
	bool is_first_sheet;
	struct note_layout layout;
	size_t rows_without_supplier, rows_without_day, rows_taking_day, rows_taking_deadline;
	size_t rows_taking_currency;
	unsigned int date_order;
	bool has_ambiguous_date, totals_agree, lacks_deadline, lacks_currency;
};

/* Reports every fault. @interview may be NULL. Free @note's rows afterwards, even on failure. */
void delivery_note_read(struct delivery_note *note, const struct table_source *source,
			struct note_interview *interview);

/* Appends one @row of @from, with its texts. -ENOMEM. */
int delivery_note_copy_row(struct delivery_note *to, const struct delivery_note *from,
			   struct delivery row);

/* Gives a zeroed @note its path, and room for rows. -ENOMEM. */
int delivery_note_start(struct delivery_note *note, const char *path);

/* Sets its @suppliers by its rows. Negative without memory. */
int delivery_note_name_suppliers(struct delivery_note *note);

/* Appends its rows to those of other notes, and returns where its path now is; 0 without memory. */
uint32_t delivery_note_append(const struct delivery_note *note, struct pubscan_deliveries *to);

#endif
