/* SPDX-License-Identifier: MIT */
/* CSV text as rows of clean cells, each with the line that it starts on. */
#ifndef CORE_TABLE_CSV_ROWS_H
#define CORE_TABLE_CSV_ROWS_H

#include <stdbool.h>

#include "utf8_file.h"

/**
 * struct table_row - one row, which lasts until the next
 * @cells: trimmed, with each run of spaces and line breaks as one space
 * @count: up to the last cell that is not empty
 * @open_quote: a quote on this line is never closed, and was taken as text
 */
struct table_row {
	unsigned long line;
	char **cells;
	size_t count;
	bool open_quote;
};

/* Returns 0 to go on; anything else ends the reading and is its result. */
typedef int (*table_row_fn)(void *data, const struct table_row *row);

/*
 * Gives @take every row that is not empty, from the start of @file. @width is how many cells the
 * header has, or 0. -EMSGSIZE: the row at *@line is longer than 64 KiB.
 */
int csv_rows_read(struct utf8_file *file, char delimiter, size_t width, table_row_fn take,
		  void *data, unsigned long *line);

#endif
