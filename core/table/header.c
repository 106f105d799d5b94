// SPDX-License-Identifier: MIT
#include "header.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/common/key_map.h"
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
	/* The first row names a format of our own, so no other can be the header. */
	bool is_settled;
	/* Only the line and the names of the row before. */
	struct header above;
};

static bool is_chosen(const char *cell, const struct column_choice *choice)
{
	char key[WORDS_KEY_SIZE], chosen[WORDS_KEY_SIZE];

	/* Keys tell only Latin and Cyrillic letters apart. */
	if (words_key(cell, strlen(cell), key) && words_key(choice->name, choice->len, chosen) &&
	    !strchr(key, '?'))
		return strcmp(key, chosen) == 0;
	return strlen(cell) == choice->len && memcmp(cell, choice->name, choice->len) == 0;
}

bool header_has_chosen(const struct header *header, const struct column_choice *choice)
{
	for (size_t i = 0; i < header->count; i++)
		if (is_chosen(header->names[i], choice))
			return true;
	return false;
}

enum column header_choice(const char *cell, const char *choices, uint64_t wanted)
{
	struct column_choice choice;

	for (const char *rest = choices ?: ""; column_next_choice(&rest, &choice);)
		if ((wanted | COLUMN_BIT(COLUMN_NOTHING)) & COLUMN_BIT(choice.column) &&
		    is_chosen(cell, &choice))
			return choice.column;
	return COLUMNS;
}

static enum column name_cell(const struct search *search, const char *cell, int *rank)
{
	enum column chosen = header_choice(cell, search->choices, search->kind->wanted);

	*rank = RANK_CHOSEN;
	if (chosen == COLUMNS)
		return column_find(cell, search->kind->wanted, rank);
	return chosen == COLUMN_NOTHING ? COLUMNS : chosen;
}

enum column header_column(const struct header *header, size_t at)
{
	enum column column = 0;

	while (column < COLUMNS && header->at[column] != at)
		column++;
	return column;
}

uint64_t header_hash(const struct header *header)
{
	uint64_t hash = KEY_HASH_START;

	for (size_t i = 0; i < header->count; i++)
		hash = key_hash(hash, header->names[i], strlen(header->names[i]) + 1);
	return hash;
}

void header_clear(struct header *header)
{
	for (size_t i = 0; header->names && i < header->count; i++)
		free(header->names[i]);
	free(header->names);
	*header = (struct header){ .twice = COLUMNS };
}

static int copy_names(struct header *header, char *const *names, size_t count)
{
	header->names = calloc(count + 1, sizeof(*header->names));
	header->count = count;
	for (size_t i = 0; i < count; i++)
		if (!header->names || !(header->names[i] = strdup(names[i])))
			return -ENOMEM;
	return 0;
}

static void place_column(struct header *header, enum column column, size_t at, int rank)
{
	size_t other = header->at[column];

	if (other && column_is_single(column) && rank == RANK_OWN &&
	    header->rank[column] == RANK_OWN && header->twice == COLUMNS)
		header->twice = column;
	if (other && rank >= header->rank[column]) {
		other = at;
	} else {
		header->at[column] = at;
		header->rank[column] = rank;
	}
	header->next_at[column] = header->next_at[column] ?: other;
	for (int spare = COLUMN_MORE_CODES;
	     other && column < COLUMN_MORE_CODES && spare < COLUMN_SKU; spare++) {
		if (header->at[spare])
			continue;
		header->at[spare] = other;
		header->rank[spare] = RANK_OWN + 1;
		break;
	}
}

/* No column of ours is called by a number or a date. */
static bool may_be_a_name(const struct search *search, const char *cell)
{
	return search->choices || cell[strspn(cell, "0123456789+-.,:/ ")];
}

/* Returns the columns that it has found. */
static uint64_t place_columns(const struct search *search, struct header *header,
			      char *const *names, size_t count)
{
	uint64_t found = 0;

	for (size_t i = 0; i < count; i++) {
		int rank;
		enum column column = name_cell(search, names[i], &rank);

		if (column == COLUMNS)
			continue;
		place_column(header, column, i + 1, rank);
		found |= COLUMN_BIT(column);
	}
	return found;
}

/* Keeps these @names as the header, if they are the best so far. */
static int consider_names(struct search *search, char *const *names, size_t count,
			  unsigned long first_line, unsigned long line)
{
	struct header header = { search->delimiter, first_line, line, .twice = COLUMNS };
	uint64_t found;
	int words = 0;

	/* It could not be better, and looking names up is most of what a small file costs. */
	for (size_t i = 0; i < count; i++)
		words += may_be_a_name(search, names[i]);
	if (words <= search->best_score)
		return 0;
	found = place_columns(search, &header, names, count);
	if (!(found & ALL_CODE_COLUMNS) || search->kind->required & ~found ||
	    __builtin_popcountll(found) <= search->best_score)
		return 0;
	header_clear(&search->best);
	search->best = header;
	search->best_score = __builtin_popcountll(found);
	return copy_names(&search->best, names, count);
}

/* "Return" over "by", "Price" over "Net", or else @alone or @bottom. NULL without memory. */
static char *join_names(const struct search *search, const char *top, const char *bottom,
			const char *alone)
{
	const char *const ways[][2] = {
		{ top, bottom }, { bottom, top }, { alone, "" }, { bottom, "" }
	};
	char *name = NULL;
	int rank;

	for (size_t i = 0; i <= ARRAY_SIZE(ways); i++) {
		const char *const *way = ways[i % ARRAY_SIZE(ways)];

		free(name);
		if (asprintf(&name, "%s%s%s", way[0], *way[0] && *way[1] ? " " : "", way[1]) < 0)
			return NULL;
		if (name_cell(search, name, &rank) != COLUMNS)
			break;
	}
	return name;
}

/* As "Quantity" over "Ordered" and "Sent". Returns the cell of the first, from 1; or 0. */
static size_t find_split_count(const struct header *upper, const struct table_row *row)
{
	size_t at = upper->at[COLUMN_DELIVERED] ?: upper->at[COLUMN_QUANTITY];

	if (!at || at >= row->count || (at < upper->count && *upper->names[at]))
		return 0;
	for (size_t i = at - 1; i <= at; i++)
		if (!*row->cells[i] || strpbrk(row->cells[i], "0123456789"))
			return 0;
	return at;
}

/* A name in the upper row also stands over the cells to its right that have none. */
static int consider_two_rows(struct search *search, const struct table_row *row)
{
	const struct header *above = &search->above;
	struct header joined = { .count = above->count > row->count ? above->count : row->count };
	bool above_is_header =
		search->best.line == above->line && search->best.delimiter == search->delimiter;
	size_t split_at = above_is_header ? find_split_count(&search->best, row) : 0;
	const char *top = "";
	int r = 0;

	if (joined.count <= (size_t)search->best_score && !above_is_header)
		return 0;
	for (size_t i = 0; i < row->count; i++)
		if (cell_looks_like_a_code(row->cells[i]))
			return 0;
	joined.names = calloc(joined.count, sizeof(*joined.names));
	for (size_t i = 0; i < joined.count && r == 0; i++) {
		const char *bottom = i < row->count ? row->cells[i] : "",
			   *own = i < above->count ? above->names[i] : "";

		top = *own || !*bottom ? own : top;
		if (joined.names)
			joined.names[i] = join_names(
				search, top, bottom,
				(above_is_header && i + 1 != split_at) || !*bottom ? own : "");
		if (!joined.names || !joined.names[i])
			r = -ENOMEM;
	}
	/* The upper row alone would take the first of the two counts, unseen. */
	if (split_at)
		search->best_score = 0;
	r = r ?: consider_names(search, joined.names, joined.count, above->line, row->line);
	header_clear(&joined);
	return r;
}

static int consider_row(void *data, const struct table_row *row)
{
	struct search *search = data;
	struct header *above = &search->above;
	int r = consider_names(search, row->cells, row->count, row->line, row->line);

	search->is_settled = !search->rows && search->best.at[COLUMN_NOTE_FORMAT];
	if (r < 0 || search->is_settled)
		return r ?: 1;
	if (above->count > 1 && row->count > 1 && above->line + 1 == row->line)
		r = consider_two_rows(search, row);
	header_clear(above);
	above->line = row->line;
	return r ?: copy_names(above, row->cells, row->count) ?: ++search->rows > ROWS_SEARCHED;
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

/* Gives the first rows to @consider, under each delimiter that the file may have. */
static int search_rows(struct utf8_file *file, struct search *search, table_row_fn consider,
		       unsigned long *line)
{
	const char declared[] = { declared_delimiter(file), '\0' };
	int error = -ENOENT;

	for (const char *delimiter = *declared ? declared : ",;\t|";
	     *delimiter && !search->is_settled; delimiter++) {
		int r;

		search->delimiter = *delimiter;
		search->rows = 0;
		r = csv_rows_read(file, *delimiter, 0, consider, search, line);
		header_clear(&search->above);
		if (r == -EMSGSIZE)
			error = r;
		else if (r < 0)
			return r;
	}
	return search->best_score ? 0 : error;
}

int header_find(struct utf8_file *file, const struct table_kind *kind, const char *choices,
		struct header *header, unsigned long *line)
{
	struct search search = { .kind = kind, .choices = choices };
	int r = search_rows(file, &search, consider_row, line);

	*header = search.best;
	return r;
}

/* Keeps the widest row of words that has a code or a date below it. */
static int guess_by_row(void *data, const struct table_row *row)
{
	struct search *search = data;
	struct header *above = &search->above;
	size_t width = above->count < row->count ? above->count : row->count;
	bool is_data = false;

	for (size_t i = 0; i < row->count; i++)
		is_data |= cell_looks_like_a_code(row->cells[i]);
	if (is_data && width > (size_t)search->best_score) {
		header_clear(&search->best);
		search->best = *above;
		search->best_score = (int)width;
		*above = (struct header){ 0 };
	}
	header_clear(above);
	*above = (struct header){ search->delimiter, row->line, row->line, .twice = COLUMNS };
	if (!is_data && copy_names(above, row->cells, row->count) < 0)
		return -ENOMEM;
	return ++search->rows > ROWS_SEARCHED;
}

int header_guess(struct utf8_file *file, const struct table_kind *kind, const char *choices,
		 struct header *header)
{
	struct search search = { .kind = kind, .choices = choices };
	int r = search_rows(file, &search, guess_by_row, &(unsigned long){ 0 });

	*header = search.best;
	if (r == 0)
		place_columns(&search, header, header->names, header->count);
	return r;
}
