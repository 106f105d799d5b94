/* SPDX-License-Identifier: MIT */
/* The sheets of a file that is no plain text, each as the text that saving it as CSV would give. */
#ifndef CORE_WORKBOOK_WORKBOOK_H
#define CORE_WORKBOOK_WORKBOOK_H

#include "core/common/problem.h"
#include "helper.h"
#include "sheet.h"

struct workbook_format;

/* By the file's first bytes, whatever its name. NULL for text. */
const struct workbook_format *workbook_recognise(int fd);

/* Whether 0.25 in it is taken for 25%, since its writers often leave the format out. */
bool workbook_loses_percent(const struct workbook_format *format);

/* @take gets each sheet that is not hidden or empty. The last two count the faults in its rows. */
struct workbook_reading {
	const struct reporter *reporter;
	struct given_encoding encoding;
	sheet_fn take;
	void *data;
	size_t bad_rows, bad_cells;
};

/* Takes over @fd. Reports its errors. */
int workbook_read(const struct workbook_format *format, int fd, struct workbook_reading *reading);

#endif
