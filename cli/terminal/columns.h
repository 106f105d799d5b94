/* SPDX-License-Identifier: MIT */
/* Text in columns, for the terminal. */
#ifndef CLI_TERMINAL_COLUMNS_H
#define CLI_TERMINAL_COLUMNS_H

#include "host/common/util.h"

#define COLUMNS_MAX 9

/* Starts with @align set, an 'l' or 'r' for each column, and any @limits on their characters. */
struct columns {
	const char *align;
	size_t limits[COLUMNS_MAX];
	char **cells;
	size_t n_cells;
	bool failed;
};

/* Copies one cell for each column. */
void columns_add_row(struct columns *table, const char *const *cells);

/* The same for the names of the columns, which it translates. */
void columns_add_names(struct columns *table, const char *const *names);

/* On a terminal. */
int columns_width(const char *text);

/* Prints the rows and frees them. False, having said so, if memory was short. */
bool columns_print(struct columns *table);

#endif
