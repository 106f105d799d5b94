/* SPDX-License-Identifier: MIT */
/* What a cell's format makes of its number, in XLS and XLSX alike. */
#ifndef CORE_WORKBOOK_NUMBER_FORMAT_H
#define CORE_WORKBOOK_NUMBER_FORMAT_H

#include "sheet.h"

/* Excel allows some 250 formats of the user's own, and numbers them from 164. */
#define NUMBER_FORMATS_MAX 4096

/* @currency is a code or a symbol, or "". */
struct number_format {
	bool date;
	bool percentage;
	char currency[14];
};

/* Sets those of the zeroed @formats that are built in, which a file only gives by their number. */
void number_formats_start(struct number_format formats[NUMBER_FORMATS_MAX]);

/* From a @code such as 0.00 "Kč". */
struct number_format number_format_read(const char *code);

/* Adds the decimal @number to the cell. @from_1904: days count from then, as on old Macs. */
int number_format_show(struct sheet *sheet, const char *number, const struct number_format *format,
		       bool from_1904);

#endif
