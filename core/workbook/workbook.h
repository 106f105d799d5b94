/* SPDX-License-Identifier: MIT */
/* The sheets of an XLSX or ODS file, each as the text that saving it as CSV would give. */
#ifndef CORE_WORKBOOK_WORKBOOK_H
#define CORE_WORKBOOK_WORKBOOK_H

#include <stdbool.h>

#include "core/common/problem.h"
#include "sheet.h"

bool workbook_is_zip(int fd);

/* Takes over @fd, and gives @take each sheet that is neither hidden nor empty. Reports its errors.
 */
int workbook_read(int fd, const struct reporter *reporter, sheet_fn take, void *data);

#endif
