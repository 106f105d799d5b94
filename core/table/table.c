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
#include "core/workbook/workbook.h"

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

/* The first sheet with a header is the table. */
static int take_sheet(void *data, const char *name, int fd)
{
	struct table *table = data;
	struct utf8_file *file;
	struct header header;
	int r = utf8_file_open(&file, fd, NULL, &table->source.reporter);

	if (r < 0)
		return r;
	r = find_header(table, file, &header);
	if (r == 0 && !table->file) {
		table->file = file;
		table->header = header;
		table->sheet = strdup(name);
		return 0;
	}
	if (r == 0) {
		table->bad_rows++;
		problem_report(&table->source.reporter, 0, "move its rows to the first",
			       "the sheet " QUOTED " is left out, as only " QUOTED " is read", name,
			       table->sheet ?: "");
	}
	utf8_file_close(file);
	return r == -ENOENT ? 0 : r;
}

static int open_text(struct table *table, int fd)
{
	const struct table_source *source = &table->source;
	int r;

	if (!workbook_is_zip(fd))
		return utf8_file_open(&table->file, fd, source->encoding, &source->reporter) ?:
			       find_header(table, table->file, &table->header);
	r = workbook_read(fd, &source->reporter, take_sheet, table);
	return r ?: table->file ? 0 : -ENOENT;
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

static int keep_names(void *data, const struct table_row *row)
{
	struct table *table = data;

	if (row->line < table->header.line)
		return 0;
	/* The file has changed since the header was found. */
	if (row->count != table->header.count)
		return -EAGAIN;
	table->names = calloc(row->count, sizeof(*table->names));
	for (size_t i = 0; i < row->count; i++)
		if (!table->names || !(table->names[i] = strdup(row->cells[i])))
			return -ENOMEM;
	return 1;
}

static bool has_chosen_name(const struct table *table, const struct column_choice *choice)
{
	for (size_t i = 0; i < table->header.count; i++)
		if (header_is_chosen(table->names[i], choice))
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
	r = csv_rows_read(table->file, header->delimiter, 0, keep_names, table, &line);
	if (r <= 0)
		return input_file_report(&source->reporter, line, r ?: -EAGAIN);
	check_choices(table);
	return 0;
}

void table_close(struct table *table)
{
	for (size_t i = 0; table->names && i < table->header.count; i++)
		free(table->names[i]);
	free(table->names);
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

/* The header again, as between pages or joined files, or a comment. */
static bool is_decoration(const struct table *table)
{
	const struct table_row *row = table->row;

	for (int column = 0; column < CODE_COLUMNS; column++) {
		const char *text = table_cell(table, column);
		int rank;

		if (text)
			return !text_is_digit(*text) &&
			       ((*text == '#' && text == row->cells[0]) ||
				strcmp(text, table->names[table->header.at[column] - 1]) == 0 ||
				column_find(text, COLUMN_BIT(column), &rank) != COLUMNS);
	}
	return *row->cells[0] == '#' && row->count == 1;
}

static int take_row(void *data, const struct table_row *row)
{
	struct reading *reading = data;

	reading->table->row = row;
	if (row->line <= reading->table->header.line || is_decoration(reading->table))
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

static int survey_row(void *data, struct table *table)
{
	for (uint64_t left = *(uint64_t *)data; left; left &= left - 1) {
		const char *text = table_cell(table, __builtin_ctzll(left));

		/* A year that comes first shows nothing, and is by far the most common. */
		if (text && strspn(text, "0123456789") < 4)
			table->date_orders |= date_text_read(text).shows;
	}
	return 0;
}

int table_survey_dates(struct table *table, uint64_t columns)
{
	return table_read(table, survey_row, &columns);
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

void table_describe(const struct table *table, struct pubscan_event *event)
{
	struct column_choice choice;

	event_put(event, "sheet", table->sheet);
	pubscan_event_open(event, "columns", PUBSCAN_LIST);
	for (size_t i = 0; i < table->header.count; i++) {
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		pubscan_event_add_string(event, "name", table->names[i]);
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
