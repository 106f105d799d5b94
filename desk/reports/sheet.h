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
	/* On a page it stands below the title. */
	CELL_STATUS,
	/* From here on they stand to the right. */
	CELL_NUMBER,
	/* People see no 0. */
	CELL_COUNT,
	/* It is an upper limit if the line has `missing_at_least`. */
	CELL_MISSING,
	/* It is a lower limit if the line has `is_partial`. */
	CELL_PERCENT,
	CELL_AMOUNT,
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

/* The whole table, unless no line is wanted. */
void sheet_write_table(FILE *out, const struct sheet_column *columns,
		       const struct pubscan_value *lines, sheet_filter is_wanted);

#endif
