/* SPDX-License-Identifier: MIT */
/* Text in columns, for the terminal. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "host/common/util.h"

#define TABLE_COLUMNS_MAX 8

/* Starts with only @align set: an 'l' or 'r' for each column. */
struct table {
	const char *align;
	char **cells;
	size_t n_cells;
	bool failed;
};

/* Copies one cell for each column. */
void table_add_row(struct table *table, const char *const *cells);

/* Prints the rows and frees them. False, having said so, if memory was short. */
bool table_print(struct table *table);

#endif
