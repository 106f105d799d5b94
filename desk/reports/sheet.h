/* SPDX-License-Identifier: MIT */
/* A report whose lines are the records of a list, as they are in JSON, and its other forms. */
#ifndef DESK_REPORTS_SHEET_H
#define DESK_REPORTS_SHEET_H

#include <stdio.h>

#include "desk/rules/line.h"

#define CELL_TEXT_SIZE LINE_ISSUE_SIZE

enum cell_kind {
	CELL_TEXT,
	/* These two fall back on the line's code, and on its day on sale. */
	CELL_TITLE,
	CELL_ISSUE,
	CELL_BARCODE,
	CELL_DAY,
	/* On a page it stands above the barcode. */
	CELL_ARTICLE,
	CELL_REASON,
	/* The same, but on a page it stands below the title. */
	CELL_STATUS,
	/* From here on they stand to the right. */
	CELL_NUMBER,
	/* People see no 0. */
	CELL_COUNT,
	/* It is an upper limit if the line has `missing_at_least`. */
	CELL_MISSING,
	/* It is a lower limit if the line has `is_partial`. */
	CELL_PERCENT,
	/* It has a † if the line has `returned_earlier`. */
	CELL_SOLD,
	CELL_AMOUNT,
	/* Or else the cover price, with a *. */
	CELL_NET_PRICE,
	/* With its currency. */
	CELL_MONEY,
};

/**
 * struct sheet_column - a list of them ends with one that has no @name
 * @name: of its field, and its header in CSV
 * @heading: for people, in English. With NULL it is only in CSV
 */
struct sheet_column {
	const char *name;
	enum cell_kind kind;
	const char *heading;
};

/* Says which of the @lines people are shown. */
typedef bool (*sheet_filter)(const struct pubscan_value *line);

/* For people, in the current language. May use @text. */
const char *sheet_cell(const struct pubscan_value *line, const struct sheet_column *column,
		       char text[CELL_TEXT_SIZE]);

void sheet_write_csv(FILE *out, const struct sheet_column *columns,
		     const struct pubscan_value *lines, char delimiter);

/* A table's head, and one of its rows. Both are left open for more cells. */
void sheet_start_table(FILE *out, const struct sheet_column *columns);
void sheet_start_row(FILE *out, const struct sheet_column *columns,
		     const struct pubscan_value *line);

/**
 * struct sheet_table - for people. With no line that is wanted, nothing is written
 * @caption: in English, or NULL
 * @owner: whose it is. A page repeats that on each sheet
 * @is_wanted: or NULL for all lines
 */
struct sheet_table {
	const struct sheet_column *columns;
	const struct pubscan_value *lines;
	const char *caption, *owner;
	sheet_filter is_wanted;
};

/* A page to print, or the terminal. */
struct sheet_medium {
	void (*table)(FILE *out, const struct sheet_table *table);
	void (*sentence)(FILE *out, const char *text);
};

extern const struct sheet_medium sheet_page;

#endif
