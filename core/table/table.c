// SPDX-License-Identifier: MIT
#include "table.h"

#include "core/common/input_file.h"
#include "core/common/text.h"
#include "core/workbook/merged_cells.h"
#include "core/workbook/sheet.h"

#define COUNT_COLUMNS \
	(COLUMN_RANGE(COLUMN_QUANTITY, COLUMN_REFUNDED) | COLUMN_BIT(COLUMN_DELIVERED))
#define TEXT_COLUMNS                                    \
	(COLUMN_RANGE(COLUMN_TITLE, COLUMN_PUBLISHER) | \
	 COLUMN_RANGE(COLUMN_SUPPLIER, COLUMN_ISSUE) | COLUMN_BIT(COLUMN_ARTICLE))

struct reading {
	struct table *table;
	int (*take)(void *data, struct table *table);
	void *data;
};

const char *table_cell(const struct table *table, enum column column)
{
	size_t at = table->header.at[column];

	return at && at <= table->row->count && *table->row->cells[at - 1] ?
		       table->row->cells[at - 1] :
		       NULL;
}

bool table_is_spare(const struct table *table, size_t at)
{
	return *table->header.names[at - 1] && header_column(&table->header, at) == COLUMNS &&
	       header_choice(table->header.names[at - 1], table->source.choices, 0) == COLUMNS;
}

/* Forms number their columns below the header, as in A, B, 1, 2. */
static bool numbers_columns(const struct table_row *row)
{
	int next = 1;

	for (size_t i = 0; i < row->count; i++) {
		const char *text = row->cells[i];
		int number;

		if (text_integer(text, next, next, &number))
			next++;
		else if (strlen(text) > 2 || strpbrk(text, "0123456789"))
			return false;
	}
	return next > 2;
}

/* The header again, as between pages or joined files, or a comment. */
static bool is_decoration(const struct table *table)
{
	const struct table_row *row = table->row;

	if (row->line == table->header.line + 1 && numbers_columns(row))
		return true;
	for (int column = 0; column < CODE_COLUMNS; column++) {
		const char *text = table_cell(table, column);
		int rank;

		if (text)
			return !text_is_digit(*text) && !sheet_is_error(text) &&
			       ((*text == '#' && text == row->cells[0]) ||
				strcmp(text, table->header.names[table->header.at[column] - 1]) ==
					0 ||
				column_find(text, COLUMN_BIT(column), &rank) != COLUMNS);
	}
	return *row->cells[0] == '#' && row->count == 1;
}

/*
 * Deals with a @text that a workbook has in place of a value. Any text would pass in the
 * TEXT_COLUMNS; the others' readers refuse a formula's error themselves.
 */
static void resolve_mark(struct table *table, char *text, enum column column)
{
	const char *value = merged_unmarked(text);
	bool is_merged = value != text;

	if (is_merged && !(COUNT_COLUMNS & COLUMN_BIT(column))) {
		memmove(text, value, strlen(value) + 1);
		return;
	}
	if (is_merged)
		table_bad_cell(table, "give each row its own count",
			       "%s is merged with the cell above it",
			       table_column_name(table, column));
	else if (sheet_is_error(text) && TEXT_COLUMNS & COLUMN_BIT(column))
		table_bad_cell(table, "correct the formula", "%s is a formula's error, %s",
			       table_column_name(table, column), text);
	else if (strcmp(text, SHEET_NO_VALUE) != 0)
		return;
	else if (column < COLUMNS)
		table_bad_cell(table, "open the file in a spreadsheet, and save it again",
			       "%s is a formula with no stored value",
			       table_column_name(table, column));
	*text = '\0';
}

static int take_row(void *data, const struct table_row *row)
{
	struct reading *reading = data;

	reading->table->row = row;
	if (row->line <= reading->table->header.line)
		return 0;
	reading->table->bad_cells_above = reading->table->bad_cells;
	for (size_t i = 0; i < row->count; i++)
		if (*row->cells[i] == '#')
			resolve_mark(reading->table, row->cells[i],
				     header_column(&reading->table->header, i + 1));
	if (is_decoration(reading->table))
		return 0;
	return reading->take(reading->data, reading->table);
}

int table_read(struct table *table, int (*take)(void *data, struct table *table), void *data)
{
	unsigned long line = 0;
	int r = csv_rows_read(table->file, table->header.delimiter, table->header.count, take_row,
			      &(struct reading){ table, take, data }, &line);

	table->row = NULL;
	return r < 0 ? input_file_report(&table->source.reporter, line, r) : 0;
}

int table_survey(struct table *table, int (*take)(void *data, struct table *table), void *data)
{
	struct table_source source = table->source;
	size_t bad_rows = table->bad_rows, bad_cells = table->bad_cells;
	unsigned long line = 0;
	int r;

	table->source.reporter.report = NULL;
	r = csv_rows_read(table->file, table->header.delimiter, table->header.count, take_row,
			  &(struct reading){ table, take, data }, &line);
	table->source = source;
	table->row = NULL;
	table->bad_rows = bad_rows;
	table->bad_cells = bad_cells;
	*table->unclear_count = '\0';
	return r < 0 ? input_file_report(&source.reporter, line, r) : 0;
}

bool table_row_is_shifted(struct table *table)
{
	const struct table_row *row = table->row;

	if (row->open_quote)
		table_bad_cell(table, "close it; inside quotes, write a quote twice",
			       "a quote is not closed, and is taken as text");
	if (row->count <= table->header.count)
		return false;
	table_bad_cell(table,
		       "put quotes around a value that holds the delimiter, or name the column",
		       "the row has %zu cells, and the header %zu, so its numbers are not used",
		       row->count, table->header.count);
	return true;
}

const char *table_column_name(const struct table *table, enum column column)
{
	size_t at = table->header.at[column];

	return table->source.reporter.translate && at ? table->header.names[at - 1] :
							column_name(column);
}
