/* SPDX-License-Identifier: MIT */
/* Giving each row of a merged cell its value. An XLSX file names those cells only at its end. */
#ifndef CORE_WORKBOOK_MERGED_CELLS_H
#define CORE_WORKBOOK_MERGED_CELLS_H

#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* Stands before a small number in each row but the first that its cell is merged over. */
#define MERGED_MARK "#MERGED!"

/* The @text of a cell without that mark. */
static inline const char *merged_unmarked(const char *text)
{
	return strncmp(text, MERGED_MARK, strlen(MERGED_MARK)) ? text : text + strlen(MERGED_MARK);
}

/* Rows count from 1, and columns from 0. */
struct merged_cell {
	unsigned long first_row, last_row;
	size_t column;
};

/* Copies the lines of a sheet, and takes what it adds off *@room. Sorts @cells. -EFBIG, -ENOMEM. */
int merged_cells_fill(FILE *in, FILE *out, struct merged_cell *cells, size_t count, uint64_t *room);

#endif
