/* SPDX-License-Identifier: MIT */
/* The sheets of a file that is no plain text, each as the text that saving it as CSV would give. */
#ifndef CORE_WORKBOOK_WORKBOOK_H
#define CORE_WORKBOOK_WORKBOOK_H

#include "core/common/problem.h"
#include "sheet.h"

struct workbook_format;

/* By the file's first bytes, whatever its name. NULL for text. */
const struct workbook_format *workbook_recognise(int fd);

/* Whether 25% comes out of it as 0.25. */
bool workbook_loses_percent(const struct workbook_format *format);

/* Takes over @fd, and gives @take each sheet that is not hidden or empty. Reports its errors. */
int workbook_read(const struct workbook_format *format, int fd, const struct reporter *reporter,
		  sheet_fn take, void *data);

#endif
