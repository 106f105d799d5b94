/* SPDX-License-Identifier: MIT */
/* Giving each row of a merged cell its value. An XLSX file names those cells only at its end. */
#ifndef CORE_WORKBOOK_MERGED_CELLS_H
#define CORE_WORKBOOK_MERGED_CELLS_H

#include <stdint.h>
#include <stdio.h>

/* Rows count from 1, and columns from 0. */
struct merged_cell {
	unsigned long first_row, last_row;
	size_t column;
};

/* Copies the lines of a sheet, and takes what it adds off *@room. Sorts @cells. -EFBIG, -ENOMEM. */
int merged_cells_fill(FILE *in, FILE *out, struct merged_cell *cells, size_t count, uint64_t *room);

#endif
