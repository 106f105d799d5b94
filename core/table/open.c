// SPDX-License-Identifier: MIT
#include "table.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/common/input_file.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "core/workbook/merged_cells.h"
#include "core/workbook/workbook.h"

/* How good a claim a sheet has to be the table. */
enum claim {
	CLAIM_NONE,
	CLAIM_ROWS,
	CLAIM_GUESS,
	CLAIM_HEADER,
	CLAIM_CODES
};

struct choosing {
	struct table *table;
	enum claim claim;
	struct buffer sheets;
};

/* -ENOENT if there is none. The @table then has a guess, or an empty header. */
static int find_header(struct table *table, const struct reporter *reporter)
{
	const char *choices = table->source.choices;
	unsigned long line = 0;
	int r = header_find(table->file, table->kind, choices, &table->header, &line);

	if (r == -ENOENT)
		header_guess(table->file, table->kind, choices, &table->header);
	return r < 0 && r != -ENOENT ? input_file_report(reporter, line, r) : r;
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

/* Returns its claim. The faults of a sheet that was not asked for are no one's concern. */
static int open_sheet(struct table *sheet, int fd, bool is_wanted)
{
	struct reporter *reporter = &sheet->source.reporter;
	bool has_codes = false;
	int r;

	reporter->report = is_wanted ? reporter->report : NULL;
	r = utf8_file_open(&sheet->file, fd, NULL, reporter) ?:
		    find_header(sheet, reporter)	     ?:
		    table_survey(sheet, find_code, &has_codes);
	if (r == -ENOENT)
		return sheet->header.count ? CLAIM_GUESS : CLAIM_ROWS;
	if (r < 0)
		return is_wanted ? r : CLAIM_NONE;
	return has_codes ? CLAIM_CODES : CLAIM_HEADER;
}

/* The table is the sheet that was named, or the first of those with the best claim. */
static int take_sheet(void *data, const char *name, int fd)
{
	struct choosing *choosing = data;
	struct table *table = choosing->table,
		     sheet = { .kind = table->kind, .source = table->source };
	bool is_wanted = !table->source.sheet || words_same(name, table->source.sheet);
	int claim = open_sheet(&sheet, fd, is_wanted);
	struct table_sheet entry = { .has_codes = claim == CLAIM_CODES };

	if (is_wanted && claim > (int)choosing->claim) {
		table_close(table);
		*table = sheet;
		table->sheet = *name ? strdup(name) : NULL;
		table->sheet_at = choosing->sheets.len / sizeof(entry);
		choosing->claim = claim;
	} else {
		table_close(&sheet);
	}
	snprintf(entry.name, sizeof(entry.name), "%s", name);
	if (buffer_append(&choosing->sheets, &entry, sizeof(entry)) < 0)
		return problem_errno(&table->source.reporter, -ENOMEM);
	return claim < 0 ? claim : 0;
}

static void report_other_sheets(struct table *table)
{
	for (size_t i = table->sheet_at + 1; i < table->n_sheets; i++) {
		if (!table->sheets[i].has_codes)
			continue;
		table->bad_rows++;
		problem_report(&table->source.reporter, 0,
			       "move its rows to the first, or name one with --sheet",
			       "the sheet " QUOTED " is left out, as only " QUOTED " is read",
			       table->sheets[i].name, table->sheet ?: "");
	}
}

static int report_no_sheet(const struct table *table)
{
	char names[256] = "";

	for (size_t i = 0; i < table->n_sheets; i++)
		snprintf(names + strlen(names), sizeof(names) - strlen(names), "%s'%s'",
			 i ? ", " : "", table->sheets[i].name);
	problem_report(&table->source.reporter, 0, "name another with --sheet",
		       "there is no sheet " QUOTED " with a header; the sheets are %s",
		       table->source.sheet, names);
	return -EINVAL;
}

static int open_workbook(struct table *table, const struct workbook_format *format, int fd)
{
	const struct table_source *source = &table->source;
	struct choosing choosing = { .table = table };
	struct workbook_reading reading = { &source->reporter,
					    { source->encoding, source->encoding_wins },
					    take_sheet,
					    .data = &choosing };
	int r = workbook_read(format, fd, &reading);

	table->sheets = (struct table_sheet *)choosing.sheets.bytes;
	table->n_sheets = choosing.sheets.len / sizeof(*table->sheets);
	table->bad_rows += reading.bad_rows;
	table->bad_cells += reading.bad_cells;
	table->loses_percent = workbook_loses_percent(format);
	if (r < 0)
		return r;
	if (choosing.claim < CLAIM_HEADER)
		return source->sheet ? report_no_sheet(table) : -ENOENT;
	if (!source->sheet)
		report_other_sheets(table);
	return 0;
}

static int open_text(struct table *table, int fd)
{
	const struct workbook_format *format = workbook_recognise(fd);
	const struct table_source *source = &table->source;

	if (format)
		return open_workbook(table, format, fd);
	if (source->sheet && !source->is_one_of_several) {
		close(fd);
		problem_report(&source->reporter, 0, "leave out --sheet",
			       "a CSV file has no sheets");
		return -EINVAL;
	}
	return utf8_file_open(&table->file, fd, source->encoding, &source->reporter) ?:
		       find_header(table, &source->reporter);
}

static int report_no_header(const struct table *table)
{
	uint64_t required = table->kind->required;
	const char *other = required ? column_name(__builtin_ctzll(required)) : "";
	char remedy[160];

	for (int column = 0; required && column < CODE_COLUMNS; column++) {
		if (!table->header.at[column])
			continue;
		snprintf(remedy, sizeof(remedy), "name it with --columns %s:NAME", other);
		problem_report(&table->source.reporter, table->header.line, remedy,
			       "the header has no column %s", other);
		return -EINVAL;
	}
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

		if (more && len + more + 1 < HEADING_SIZE &&
		    merged_unmarked(row->cells[i]) == row->cells[i])
			stpcpy(stpcpy(table->heading + len, row->cells[i]),
			       i + 1 < row->count ? "\t" : "\n");
	}
	return 0;
}

/* The setting is for every kind of table, so a name is missed only if no other stands in for it. */
static void check_choices(struct table *table)
{
	struct column_choice choice;

	for (const char *rest = table->source.choices ?: ""; column_next_choice(&rest, &choice);) {
		if (choice.column < CODE_COLUMNS ||
		    !(table->kind->wanted & COLUMN_BIT(choice.column)) ||
		    table->header.at[choice.column] || header_has_chosen(&table->header, &choice))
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
	if (!source->is_one_of_several)
		check_choices(table);
	return 0;
}

size_t table_other_sheet(const struct table *table)
{
	size_t at = 0;

	while (at < table->n_sheets && (at == table->sheet_at || !table->sheets[at].has_codes))
		at++;
	return at;
}

void table_close(struct table *table)
{
	header_clear(&table->header);
	free(table->sheet);
	free(table->sheets);
	if (table->file)
		utf8_file_close(table->file);
}
