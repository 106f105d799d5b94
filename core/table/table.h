/* SPDX-License-Identifier: MIT */
/*
 * A table in a CSV file or a workbook, row by row. Every kind of list is read with it:
 *
 *	table_open(), then table_read() with a function that asks for its row's cells, table_close()
 *
 * Every fault is reported here, so callers only pass errors on.
 */
#ifndef CORE_TABLE_TABLE_H
#define CORE_TABLE_TABLE_H

#include "header.h"

#define HEADING_SIZE 1024
#define SHEET_NAME_SIZE 128
#define UNCLEAR_COUNT_SIZE 8

/**
 * struct table_source - where a table comes from
 * @encoding: for text that is not Unicode, or NULL
 * @choices: the `columns` setting, or NULL
 * @sheet: the name of the one to read, or NULL
 * @dates: DATE_*_FIRST, for dates that do not show it; or 0
 * @dates_win: over a supplier's own, as they are from a flag
 * @encoding_wins: over a MARC file's look of MARC-8, for the same reason
 * @is_one_of_several: so the @sheet and the @choices may be meant for another
 * @counts: for counts such as 1.000
 * @statuses: what those of sales mean, as in core/history/statuses.h; or NULL
 * @suppliers: what the settings say of them, as in core/deliveries/suppliers.h; or NULL
 */
struct table_source {
	struct reporter reporter;
	const char *encoding;
	const char *choices;
	const char *sheet;
	unsigned int dates;
	bool dates_win, encoding_wins, is_one_of_several;
	enum count_style counts;
	const char *statuses;
	const char *suppliers;
};

/* One of a workbook. @has_codes: it could be the table. */
struct table_sheet {
	char name[SHEET_NAME_SIZE];
	bool has_codes;
};

/**
 * struct table - an open table
 * @heading: the start of the text above the header, with a line for each row
 * @sheet: the name of the sheet that is read, or NULL
 * @sheets: all @n_sheets of a workbook, among which it is @sheet_at
 * @unclear_count: the first count that wants a @count_style, or ""
 * @date_orders: the DATE_*_FIRST that the file's dates show
 * @given_order: the source's, unless the reader changes it for a row
 * @heading_order: the one by which they are near a day in the heading, or 0
 * @loses_percent: 25% may come as 0.25
 * @row: the one that is being read
 * @bad_rows: how many were left out
 * @bad_cells: how many were left out of the other rows, and how many before this @row
 */
struct table {
	const struct table_kind *kind;
	struct table_source source;
	struct utf8_file *file;
	struct header header;
	char heading[HEADING_SIZE];
	char *sheet;
	struct table_sheet *sheets;
	size_t n_sheets, sheet_at;
	enum count_style count_style;
	char unclear_count[UNCLEAR_COUNT_SIZE];
	unsigned int date_orders, given_order, heading_order;
	bool has_ambiguous_date, loses_percent;
	const struct table_row *row;
	size_t bad_rows;
	size_t bad_cells, bad_cells_above;
};

/* Takes over @fd, from input_file_open(), or passes its error on. Close @table even on failure. */
int table_open(struct table *table, const struct table_kind *kind,
	       const struct table_source *source, int fd);
void table_close(struct table *table);

/* Calls @take for each row of data. Its error ends the reading. */
int table_read(struct table *table, int (*take)(void *data, struct table *table), void *data);

/* The same, with no fault reported or counted. @take may return 1 to stop. */
int table_survey(struct table *table, int (*take)(void *data, struct table *table), void *data);

/* NULL if the cell is empty or missing. */
const char *table_cell(const struct table *table, enum column column);

/* Whether the header's cell @at, from 1, has a name, and nothing has said what it is. */
bool table_is_spare(const struct table *table, size_t at);

/* The first sheet with codes but for the one that is read, or @n_sheets. */
size_t table_other_sheet(const struct table *table);

/* What a fault calls the @column: our name for it, or for a reader with no English the file's. */
const char *table_column_name(const struct table *table, enum column column);

/* Reports a row with more cells than the header, in which they may have moved. */
bool table_row_is_shifted(struct table *table);

/* Each takes a remedy and a printf() format for the cause. */
#define table_bad_row(table, ...) \
	((table)->bad_rows++,     \
	 problem_report(&(table)->source.reporter, (table)->row->line, __VA_ARGS__))
#define table_bad_cell(table, ...) \
	((table)->bad_cells++,     \
	 problem_report(&(table)->source.reporter, (table)->row->line, __VA_ARGS__))

#endif
