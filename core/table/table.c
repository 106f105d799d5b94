// SPDX-License-Identifier: MIT
#include "table.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/common/date_text.h"
#include "core/common/event.h"
#include "core/common/input_file.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "core/workbook/workbook.h"

/* The dates of a note are so near to the one in its heading. */
#define NEAR_DAYS 62
#define TEXT_COLUMNS                                    \
	(COLUMN_RANGE(COLUMN_TITLE, COLUMN_PUBLISHER) | \
	 COLUMN_RANGE(COLUMN_SUPPLIER, COLUMN_ISSUE) | COLUMN_BIT(COLUMN_ARTICLE))

struct reading {
	struct table *table;
	int (*take)(void *data, struct table *table);
	void *data;
};

static int find_header(const struct table *table, struct utf8_file *file, struct header *header)
{
	unsigned long line = 0;
	int r = header_find(file, table->kind, table->source.choices, header, &line);

	return r < 0 && r != -ENOENT ? input_file_report(&table->source.reporter, line, r) : r;
}

/* Not an explanation that has digits in it somewhere. */
static int find_code(void *data, struct table *table)
{
	for (int column = 0; column < CODE_COLUMNS; column++) {
		const char *text = table_cell(table, column);

		*(bool *)data |=
			text && cell_looks_like_a_code(text) && strcspn(text, "0123456789") < 8;
	}
	return *(bool *)data;
}

/* Which sheet is the table. @names lists them all, for an error message. */
struct choosing {
	struct table *table;
	bool has_codes;
	char names[256];
};

/* It is the one that was named, or the first with codes, or else the first with a header. */
static int take_sheet(void *data, const char *name, int fd)
{
	struct choosing *choosing = data;
	struct table *table = choosing->table,
		     sheet = { .kind = table->kind, .source = table->source };
	size_t len = strlen(choosing->names);
	bool has_codes = false;
	int r;

	snprintf(choosing->names + len, sizeof(choosing->names) - len, "%s'%s'", len ? ", " : "",
		 name);
	if (table->source.sheet && !words_same(name, table->source.sheet)) {
		close(fd);
		return 0;
	}
	r = utf8_file_open(&sheet.file, fd, NULL, &table->source.reporter) ?:
		    find_header(table, sheet.file, &sheet.header)	   ?:
		    table_survey(&sheet, find_code, &has_codes);
	if (r == 0 && has_codes && choosing->has_codes) {
		table->bad_rows++;
		problem_report(&table->source.reporter, 0,
			       "move its rows to the first, or name one with --sheet",
			       "the sheet " QUOTED " is left out, as only " QUOTED " is read", name,
			       table->sheet ?: "");
	} else if (r == 0 && (has_codes || !table->file)) {
		table_close(table);
		*table = sheet;
		table->sheet = *name ? strdup(name) : NULL;
		choosing->has_codes = has_codes;
		return 0;
	}
	table_close(&sheet);
	return r == -ENOENT ? 0 : r;
}

static int open_text(struct table *table, int fd)
{
	const struct workbook_format *format = workbook_recognise(fd);
	const struct table_source *source = &table->source;
	struct choosing choosing = { .table = table };
	struct workbook_reading reading = { &source->reporter,
					    { source->encoding, source->encoding_wins },
					    take_sheet,
					    .data = &choosing };
	int r;

	if (!format && source->sheet) {
		close(fd);
		problem_report(&source->reporter, 0, "leave out --sheet",
			       "a CSV file has no sheets");
		return -EINVAL;
	}
	if (!format)
		return utf8_file_open(&table->file, fd, source->encoding, &source->reporter) ?:
			       find_header(table, table->file, &table->header);
	r = workbook_read(format, fd, &reading);
	table->bad_rows += reading.bad_rows;
	table->bad_cells += reading.bad_cells;
	table->loses_percent = workbook_loses_percent(format);
	if (r < 0 || table->file || !source->sheet)
		return r ?: table->file ? 0 : -ENOENT;
	problem_report(&source->reporter, 0, "name another with --sheet",
		       "there is no sheet " QUOTED " with a header; the sheets are %s",
		       source->sheet, choosing.names);
	return -EINVAL;
}

static int report_no_header(const struct table *table)
{
	uint64_t required = table->kind->required;
	const char *other = required ? column_name(__builtin_ctzll(required)) : "";
	char remedy[160];

	snprintf(remedy, sizeof(remedy),
		 "start with a line such as %s, or name your own with --columns code:NAME%s%s%s",
		 table->kind->example, required ? "," : "", other, required ? ":NAME" : "");
	problem_report(
		&table->source.reporter, 0, remedy,
		"there is no header with a column code, barcode, issn, isbn, ean or gtin%s%s",
		required ? ", and a column " : "", other);
	return -EINVAL;
}

static int keep_heading(void *data, const struct table_row *row)
{
	struct table *table = data;

	if (row->line >= table->header.first_line)
		return 1;
	for (size_t i = 0; i < row->count && !text_starts(*row->cells, "sep="); i++) {
		size_t len = strlen(table->heading), more = strlen(row->cells[i]);

		if (more && len + more + 1 < HEADING_SIZE)
			stpcpy(stpcpy(table->heading + len, row->cells[i]),
			       i + 1 < row->count ? "\t" : "\n");
	}
	return 0;
}

static bool has_chosen_name(const struct table *table, const struct column_choice *choice)
{
	for (size_t i = 0; i < table->header.count; i++)
		if (header_is_chosen(table->header.names[i], choice))
			return true;
	return false;
}

/* The setting is for every kind of table, so a name is missed only if no other stands in for it. */
static void check_choices(struct table *table)
{
	struct column_choice choice;

	for (const char *rest = table->source.choices ?: ""; column_next_choice(&rest, &choice);) {
		if (choice.column < CODE_COLUMNS ||
		    !(table->kind->wanted & COLUMN_BIT(choice.column)) ||
		    table->header.at[choice.column] || has_chosen_name(table, &choice))
			continue;
		table->bad_cells++;
		problem_report(&table->source.reporter, table->header.line,
			       "correct --columns, or columns in pubscan.conf",
			       "there is no column '%.*s' to take for %s", (int)choice.len,
			       choice.name, column_name(choice.column));
	}
}

int table_open(struct table *table, const struct table_kind *kind,
	       const struct table_source *source, int fd)
{
	struct header *header = &table->header;
	unsigned long line;
	int r = fd;

	*table = (struct table){ .kind = kind, .source = *source };
	if (r >= 0 && source->choices && !column_choices_are_valid(source->choices)) {
		close(fd);
		problem_report(&source->reporter, 0, column_choices_expected,
			       "the columns cannot be " QUOTED, source->choices);
		return -EINVAL;
	}
	if (r < 0)
		return r;
	r = open_text(table, fd);
	if (r < 0)
		return r == -ENOENT ? report_no_header(table) : r;
	/* Alone, `unit` is more likely "pcs" than Koha's. */
	if (!header->at[COLUMN_UNITS_PER_ISSUE] && !header->at[COLUMN_ISSUES_PER_UNIT])
		header->at[COLUMN_UNIT] = 0;
	if (header->twice < COLUMNS && header->at[header->twice] &&
	    header->rank[header->twice] == RANK_OWN) {
		problem_report(&source->reporter, header->line, "remove or rename one of the two",
			       "the column " QUOTED " stands twice", column_name(header->twice));
		return -EINVAL;
	}
	r = csv_rows_read(table->file, header->delimiter, 0, keep_heading, table, &line);
	if (r < 0)
		return input_file_report(&source->reporter, line, r);
	table->given_order = source->dates;
	check_choices(table);
	return 0;
}

void table_close(struct table *table)
{
	header_clear(&table->header);
	free(table->sheet);
	if (table->file)
		utf8_file_close(table->file);
}

const char *table_cell(const struct table *table, enum column column)
{
	size_t at = table->header.at[column];

	return at && at <= table->row->count && *table->row->cells[at - 1] ?
		       table->row->cells[at - 1] :
		       NULL;
}

static bool is_error_value(const char *text)
{
	return *text == '#' && text_word_in(text, "#N/A #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL!");
}

/* The header again, as between pages or joined files, or a comment. */
static bool is_decoration(const struct table *table)
{
	const struct table_row *row = table->row;

	for (int column = 0; column < CODE_COLUMNS; column++) {
		const char *text = table_cell(table, column);
		int rank;

		if (text)
			return !text_is_digit(*text) && !is_error_value(text) &&
			       ((*text == '#' && text == row->cells[0]) ||
				strcmp(text, table->header.names[table->header.at[column] - 1]) ==
					0 ||
				column_find(text, COLUMN_BIT(column), &rank) != COLUMNS);
	}
	return *row->cells[0] == '#' && row->count == 1;
}

/* Any text would pass in the TEXT_COLUMNS. The others' readers refuse an error themselves. */
static void drop_missing_results(struct table *table)
{
	for (size_t i = 0; i < table->row->count; i++) {
		char *text = table->row->cells[i];
		bool is_error = is_error_value(text);
		int column = 0;

		if (!is_error && (*text != '#' || strcmp(text, SHEET_NO_VALUE) != 0))
			continue;
		while (column < COLUMNS && table->header.at[column] != i + 1)
			column++;
		if (is_error && !(TEXT_COLUMNS & COLUMN_BIT(column)))
			continue;
		if (is_error)
			table_bad_cell(table, "correct the formula", "%s is a formula's error, %s",
				       table_column_name(table, column), text);
		else if (column < COLUMNS)
			table_bad_cell(table, "open the file in a spreadsheet, and save it again",
				       "%s is a formula with no stored value",
				       table_column_name(table, column));
		*text = '\0';
	}
}

static int take_row(void *data, const struct table_row *row)
{
	struct reading *reading = data;

	reading->table->row = row;
	if (row->line <= reading->table->header.line)
		return 0;
	reading->table->bad_cells_above = reading->table->bad_cells;
	drop_missing_results(reading->table);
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
	return r < 0 ? input_file_report(&source.reporter, line, r) : 0;
}

/**
 * struct date_survey - of all dates in some @columns
 * @heading_day: the first that the heading names beyond doubt, or 0
 * @far: the DATE_*_FIRST by which a date is far from that
 */
struct date_survey {
	uint64_t columns;
	int heading_day;
	unsigned int far;
};

static int survey_row(void *data, struct table *table)
{
	struct date_survey *survey = data;

	for (uint64_t left = survey->columns; left; left &= left - 1) {
		const char *text = table_cell(table, __builtin_ctzll(left));
		struct date_reading reading;

		/* A year that comes first shows nothing, and is by far the most common. */
		if (!text || strspn(text, "0123456789") >= 4)
			continue;
		reading = date_text_read(text);
		table->date_orders |= reading.shows;
		if (reading.day_first == reading.month_first)
			continue;
		survey->far |= abs(reading.day_first - survey->heading_day) > NEAR_DAYS ?
				       DATE_DAY_FIRST :
				       0;
		survey->far |= abs(reading.month_first - survey->heading_day) > NEAR_DAYS ?
				       DATE_MONTH_FIRST :
				       0;
	}
	return 0;
}

int table_survey_dates(struct table *table, uint64_t columns)
{
	struct date_survey survey = { .columns = columns };
	struct date_reading reading;
	unsigned int shown = 0;
	int r;

	for (const char *rest = table->heading; date_text_next(&rest, &reading);) {
		shown |= reading.shows;
		if (!survey.heading_day && reading.day_first == reading.month_first)
			survey.heading_day = reading.day_first;
	}
	r = table_survey(table, survey_row, &survey);
	shown = shown ?: survey.far ^ (DATE_DAY_FIRST | DATE_MONTH_FIRST);
	table->heading_order = shown == DATE_DAY_FIRST || shown == DATE_MONTH_FIRST ? shown : 0;
	return r;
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

void table_describe(const struct table *table, struct pubscan_event *event)
{
	struct column_choice choice;

	event_put(event, "sheet", table->sheet);
	pubscan_event_open(event, "columns", PUBSCAN_LIST);
	for (size_t i = 0; i < table->header.count; i++) {
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		pubscan_event_add_string(event, "name", table->header.names[i]);
		for (int column = 0; column < COLUMNS; column++)
			if (table->header.at[column] == i + 1)
				event_put(event, "taken_for",
					  column_name(column < CODE_COLUMNS ? COLUMN_CODE :
						      column == COLUMN_FREQUENCY ?
									      COLUMN_PERIODICITY :
									      column));
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
	pubscan_event_open(event, "absent_columns", PUBSCAN_LIST);
	for (const char *rest = table->source.choices ?: ""; column_next_choice(&rest, &choice);) {
		char name[128];

		snprintf(name, sizeof(name), "%.*s", (int)choice.len, choice.name);
		if (!has_chosen_name(table, &choice))
			pubscan_event_add_string(event, NULL, name);
	}
	pubscan_event_close(event);
	pubscan_event_add_integer(event, "bad_rows", (int64_t)table->bad_rows);
	pubscan_event_add_integer(event, "bad_cells", (int64_t)table->bad_cells);
}
