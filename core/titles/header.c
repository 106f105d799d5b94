// SPDX-License-Identifier: MIT
#include "header.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/common/text.h"

/* How many rows that are not empty may stand above the header. */
#define ROWS_SEARCHED 50

static const char *const column_names[COLUMNS] = {
	[COLUMN_CODE] = "code",
	[COLUMN_GTIN] = "gtin gtin-13",
	[COLUMN_EAN] = "ean ean-13",
	[COLUMN_UPC] = "upc",
	[COLUMN_ISBN13] = "isbn-13",
	[COLUMN_ISBN] = "isbn",
	[COLUMN_ISBN10] = "isbn-10",
	[COLUMN_ISMN] = "ismn",
	[COLUMN_ISSN] = "issn",
	[COLUMN_VARIANT] = "variant",
	[COLUMN_TITLE] = "title",
	[COLUMN_PUBLISHER] = "publisher",
	[COLUMN_PERIODICITY] = "periodicity",
	[COLUMN_FREQUENCY] = "frequency",
	[COLUMN_MARC_FREQUENCY] = "marc_frequency",
	[COLUMN_UNIT] = "unit",
	[COLUMN_UNITS_PER_ISSUE] = "unitsperissue",
	[COLUMN_ISSUES_PER_UNIT] = "issuesperunit",
	[COLUMN_PROFILE] = "profile",
	[COLUMN_KIND] = "kind",
	[COLUMN_WEEKDAY] = "weekday",
	[COLUMN_ADDON5] = "addon5",
	[COLUMN_LEAD_DAYS] = "lead_days",
	[COLUMN_OFF_SALE_DAYS] = "off_sale_days",
	[COLUMN_PRICE] = "price",
	[COLUMN_CURRENCY] = "currency",
};

/* The header is the row with a code column that names the most columns; the first among equals. */
struct search {
	struct header best;
	int best_score;
	char delimiter;
	int rows;
};

enum column header_column(const char *name)
{
	char word[TEXT_WORD_SIZE];

	/* Some tools write the header as a comment. */
	if (text_word(name + (*name == '#'), word))
		for (int i = 0; i < COLUMNS; i++)
			if (text_word_in(word, column_names[i]))
				return i;
	return COLUMNS;
}

static int consider_row(void *data, const struct table_row *row)
{
	struct search *search = data;
	struct header header = { search->delimiter, row->line, row->count, { 0 } };
	bool has_code = false;
	int score = 0;

	for (size_t i = 0; i < row->count; i++) {
		enum column column = header_column(row->cells[i]);

		if (column < COLUMNS && !header.at[column]) {
			header.at[column] = i + 1;
			has_code |= column < CODE_COLUMNS;
			score++;
		}
	}
	/* Alone, `unit` is more likely "pcs" than Koha's. */
	if (!header.at[COLUMN_UNITS_PER_ISSUE] && !header.at[COLUMN_ISSUES_PER_UNIT])
		header.at[COLUMN_UNIT] = 0;
	if (has_code && score > search->best_score) {
		search->best = header;
		search->best_score = score;
	}
	return ++search->rows > ROWS_SEARCHED;
}

/* Excel's way to name the delimiter: a first line such as sep=; */
static char declared_delimiter(struct utf8_file *file)
{
	char text[32] = "", *at = text;

	utf8_file_rewind(file);
	if (utf8_file_read(file, text, sizeof(text) - 1) < 0)
		return '\0';
	at += *at == '"';
	if (strncasecmp(at, "sep=", 4) != 0 || (u8)at[4] >= 0x80 || strchr("\"\r\n", at[4]))
		return '\0';
	return at[4];
}

int header_find(struct utf8_file *file, struct header *header, unsigned long *line)
{
	const char declared[] = { declared_delimiter(file), '\0' };
	struct search search = { 0 };
	int error = -ENOENT;

	for (const char *delimiter = *declared ? declared : ",;\t|"; *delimiter; delimiter++) {
		int r;

		search.delimiter = *delimiter;
		search.rows = 0;
		r = csv_rows_read(file, *delimiter, consider_row, &search, line);
		/* With the wrong delimiter, quotes can run on. */
		if (r == -EMSGSIZE)
			error = r;
		else if (r < 0)
			return r;
	}
	*header = search.best;
	return search.best_score ? 0 : error;
}

/* By name, and among equals by place. */
static int compare_names(const void *a, const void *b)
{
	char **one = *(char **const *)a, **other = *(char **const *)b;

	return strcmp(*one, *other) ?: (one > other) - (one < other);
}

/* Names a column whose name is taken by its place as well, as in "note (7)". */
static int rename_repeats(char **names, size_t count)
{
	char ***sorted = calloc(count + 1, sizeof(*sorted));
	int renamed = 0;

	if (!sorted)
		return -ENOMEM;
	for (size_t i = 0; i < count; i++)
		sorted[i] = &names[i];
	qsort(sorted, count, sizeof(*sorted), compare_names);
	for (size_t i = count; i-- > 1 && renamed >= 0;) {
		char *name;

		if (!**sorted[i] || strcmp(*sorted[i], *sorted[i - 1]) != 0)
			continue;
		renamed = asprintf(&name, "%s (%td)", *sorted[i], sorted[i] - names + 1);
		if (renamed >= 0) {
			free(*sorted[i]);
			*sorted[i] = name;
		}
	}
	free(sorted);
	return renamed < 0 ? -ENOMEM : renamed;
}

int header_names(const struct header *header, const struct table_row *row, char **names,
		 const struct reporter *reporter)
{
	int r;

	for (size_t i = 0; i < row->count; i++) {
		enum column column = header_column(row->cells[i]);

		if (column < COLUMNS && header->at[column] && header->at[column] != i + 1) {
			problem_report(reporter, row->line, "remove or rename one of the two",
				       "the column " QUOTED " stands twice", row->cells[i]);
			return -EINVAL;
		}
		names[i] = strdup(row->cells[i]);
		if (!names[i])
			return -ENOMEM;
		for (char *c = names[i]; *c; c++)
			if (*c >= 'A' && *c <= 'Z')
				*c += 'a' - 'A';
	}
	do
		r = rename_repeats(names, row->count);
	while (r > 0);
	return r;
}
