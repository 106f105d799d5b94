/* SPDX-License-Identifier: MIT */
/* Writes sheets as text: a line for each row, with tabs between its cells. */
#ifndef CORE_WORKBOOK_SHEET_H
#define CORE_WORKBOOK_SHEET_H

#include <stdbool.h>
#include <stdio.h>

#include "core/common/buffer.h"
#include "core/common/input_file.h"

/* Stands for a formula whose result the file does not hold. */
#define SHEET_NO_VALUE "#FORMULA!"

/* By BIFF's number for it; NULL for one that is unknown. */
const char *sheet_error_name(unsigned int number);
bool sheet_is_error(const char *text);

/* Takes over @fd, a file in memory with a line for each row. Reports its own errors. */
typedef int (*sheet_fn)(void *data, const char *name, int fd);

/**
 * struct sheet - the sheet that is being written
 * @row: the number of the row that is being written, from 1
 * @column: how many of its cells are done
 * @reporter: for the faults that only its reader can see, which it counts in @bad_rows and
 * @bad_cells
 * @refused: @take has failed, and reported why
 * @room: how many more bytes all sheets together may take
 * @lines: how many are in @file. Empty rows and cells are written only once something follows them
 * @merged: of struct merged_cell
 * @tabs: how many are in @line
 */
struct sheet {
	unsigned long row;
	size_t column;
	const struct reporter *reporter;
	size_t bad_rows, bad_cells;
	bool refused;

	sheet_fn take;
	void *data;
	FILE *file;
	uint64_t room;
	unsigned long lines;
	struct buffer merged;
	size_t tabs;
	size_t line_len;
	size_t cell_len;
	char line[TABLE_ROW_MAX];
	char cell[TABLE_ROW_MAX + 1];
};

/* NULL if memory is short. sheet_free() takes NULL too. */
struct sheet *sheet_new(sheet_fn take, void *data);
void sheet_free(struct sheet *sheet);

/* These fail with -EMSGSIZE or -EFBIG above a limit. First the cell gets its text. */
int sheet_add_text(struct sheet *sheet, const char *text, size_t len);
int sheet_end_cell(struct sheet *sheet, size_t repeats);
int sheet_end_row(struct sheet *sheet, unsigned long repeats);

/* The cell in that @row and @column also takes so many @more rows, which may be 0. */
int sheet_merge_down(struct sheet *sheet, unsigned long row, size_t column, unsigned long more);

/* Hands the sheet on if it has a @name and is not empty, and starts the next. */
int sheet_end(struct sheet *sheet, const char *name);

/* Adds the decimal @number, times 100 with a sign if it is a @percentage, and a @currency or "". */
int sheet_add_number(struct sheet *sheet, const char *number, bool percentage,
		     const char *currency);

#endif
