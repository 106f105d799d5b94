/* SPDX-License-Identifier: MIT */
/* Finding a table's header, its delimiter, and what each column is. */
#ifndef CORE_TABLE_HEADER_H
#define CORE_TABLE_HEADER_H

#include "columns.h"
#include "csv_rows.h"

/**
 * struct table_kind - a title list, for example
 * @wanted: the columns that it can have
 * @required: those that it must have besides a code
 * @example: a header, for an error message
 */
struct table_kind {
	uint64_t wanted;
	uint64_t required;
	const char *example;
};

/**
 * struct header - how a table is laid out
 * @first_line: the one before @line if the header has two rows
 * @names: of its @count cells
 * @at: for each column, which cell it is, counted from 1; 0 if the table lacks it
 * @rank: of that cell's name
 * @next_at: the same for the cell with the next best name
 * @twice: a column whose own name stands twice, or COLUMNS
 */
struct header {
	char delimiter;
	unsigned long first_line, line;
	char **names;
	size_t count;
	size_t at[COLUMNS], next_at[COLUMNS];
	int rank[COLUMNS];
	enum column twice;
};

/*
 * @choices is the `columns` setting, or NULL. -ENOENT if there is no header, and csv_rows_read()'s
 * errors with their *@line. Clear @header even on failure.
 */
int header_find(struct utf8_file *file, const struct table_kind *kind, const char *choices,
		struct header *header, unsigned long *line);
void header_clear(struct header *header);

/* For a file in which that has found none: the row above the first that looks like data, if any. */
int header_guess(struct utf8_file *file, const struct table_kind *kind, const char *choices,
		 struct header *header);

/* Of its names. */
uint64_t header_hash(const struct header *header);

/* What the cell @at, from 1, is taken for; or COLUMNS. */
enum column header_column(const struct header *header, size_t at);

/* What the @choices, which may be NULL, say that a header's @cell is; or COLUMNS. */
enum column header_choice(const char *cell, const char *choices, uint64_t wanted);

/* Whether one of its cells has the name that @choice gives. */
bool header_has_chosen(const struct header *header, const struct column_choice *choice);

#endif
