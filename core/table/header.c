// SPDX-License-Identifier: MIT
#include "header.h"

#include <errno.h>

#include "core/common/text.h"
#include "core/common/words.h"

/* How many rows that are not empty may stand above the header. */
#define ROWS_SEARCHED 50

/* The header is the row with a code column that names the most columns; the first among equals. */
struct search {
	const struct table_kind *kind;
	const char *choices;
	struct header best;
	int best_score;
	char delimiter;
	int rows;
};

bool header_is_chosen(const char *cell, const struct column_choice *choice)
{
	char key[WORDS_KEY_SIZE], chosen[WORDS_KEY_SIZE];

	/* Keys tell only Latin and Cyrillic letters apart. */
	if (words_key(cell, strlen(cell), key) && words_key(choice->name, choice->len, chosen) &&
	    !strchr(key, '?'))
		return strcmp(key, chosen) == 0;
	return strlen(cell) == choice->len && memcmp(cell, choice->name, choice->len) == 0;
}

static enum column name_cell(const struct search *search, const char *cell, int *rank)
{
	struct column_choice choice;

	*rank = RANK_CHOSEN;
	for (const char *rest = search->choices ?: ""; column_next_choice(&rest, &choice);)
		if (search->kind->wanted & COLUMN_BIT(choice.column) &&
		    header_is_chosen(cell, &choice))
			return choice.column;
	return column_find(cell, search->kind->wanted, rank);
}

static int consider_row(void *data, const struct table_row *row)
{
	struct search *search = data;
	struct header header = { search->delimiter, row->line, row->count, .twice = COLUMNS };
	uint64_t found = 0;

	for (size_t i = 0; i < row->count; i++) {
		int rank;
		enum column column = name_cell(search, row->cells[i], &rank);

		if (column == COLUMNS)
			continue;
		if (header.at[column] && rank == RANK_OWN && header.rank[column] == RANK_OWN &&
		    header.twice == COLUMNS)
			header.twice = column;
		if (!header.at[column] || rank < header.rank[column]) {
			header.at[column] = i + 1;
			header.rank[column] = rank;
		}
		found |= COLUMN_BIT(column);
	}
	if (found & ALL_CODE_COLUMNS && !(search->kind->required & ~found) &&
	    __builtin_popcountll(found) > search->best_score) {
		search->best = header;
		search->best_score = __builtin_popcountll(found);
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

int header_find(struct utf8_file *file, const struct table_kind *kind, const char *choices,
		struct header *header, unsigned long *line)
{
	const char declared[] = { declared_delimiter(file), '\0' };
	struct search search = { .kind = kind, .choices = choices };
	int error = -ENOENT;

	for (const char *delimiter = *declared ? declared : ",;\t|"; *delimiter; delimiter++) {
		int r;

		search.delimiter = *delimiter;
		search.rows = 0;
		r = csv_rows_read(file, *delimiter, 0, consider_row, &search, line);
		if (r == -EMSGSIZE)
			error = r;
		else if (r < 0)
			return r;
	}
	*header = search.best;
	return search.best_score ? 0 : error;
}
