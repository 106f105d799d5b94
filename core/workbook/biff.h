/* SPDX-License-Identifier: MIT */
/* The workbook in an XLS file: BIFF5 of Excel 5 and 95, or BIFF8 of Excel 97 to 2003. */
#ifndef CORE_WORKBOOK_BIFF_H
#define CORE_WORKBOOK_BIFF_H

#include <stdbool.h>
#include <stdio.h>

#include "core/stream/base.h"

/* Whether these are the records of any version, with no container. */
bool biff_recognise(const u8 *bytes, size_t len);

/*
 * Writes its visible sheets as the XML of Excel 2003, with each cell as its text. @encoding, which
 * may be NULL, is for a file that names no code page. Besides a helper_fn's errors, -EKEYREJECTED:
 * it is encrypted. -ENOEXEC: it is older. -ENODATA: it needs an @encoding.
 */
int biff_convert(const u8 *bytes, size_t len, const char *encoding, FILE *out);

#endif
