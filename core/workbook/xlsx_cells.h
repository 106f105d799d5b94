/* SPDX-License-Identifier: MIT */
/* The cells of an XLSX sheet, and the strings that they share. */
#ifndef CORE_WORKBOOK_XLSX_CELLS_H
#define CORE_WORKBOOK_XLSX_CELLS_H

#include "sheet.h"
#include "xlsx_styles.h"

/**
 * struct xlsx_book - what a workbook's sheets share
 * @styles: of struct number_format
 * @string_starts: for each shared string, where it is in @strings, as a uint32_t
 * @from_1904: days count from 1904, as on old Macs
 */
struct xlsx_book {
	struct archive *archive;
	struct sheet *sheet;
	struct buffer styles;
	struct buffer strings;
	struct buffer string_starts;
	bool from_1904;
};

int xlsx_read_strings(struct xlsx_book *book, const char *path);
int xlsx_read_cells(struct xlsx_book *book, const char *path);

#endif
