/* SPDX-License-Identifier: MIT */
/* The cells of an XLS sheet. */
#ifndef CORE_WORKBOOK_BIFF_CELLS_H
#define CORE_WORKBOOK_BIFF_CELLS_H

#include "biff_records.h"
#include "number_format.h"

#define BIFF_BOF 0x0809
#define BIFF_EOF 0x000a

/**
 * struct biff_book - what a workbook's sheets share
 * @styles: of uint16_t, the number of each one's format
 * @texts: the shared strings, each with a NUL
 * @starts: of uint32_t, where each is in @texts
 * @is_calculated: a spreadsheet has saved it, and so has worked its formulas out
 * @shown: its cell is where a number is formatted
 */
struct biff_book {
	struct biff biff;
	struct number_format formats[NUMBER_FORMATS_MAX];
	struct buffer styles, texts, starts;
	bool from_1904, is_calculated;
	struct sheet shown;
};

/* Reads from after a sheet's BOF record to its end, and writes its rows as Excel 2003 would. */
void biff_write_cells(struct biff_book *book, FILE *out);

#endif
