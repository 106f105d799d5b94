/* SPDX-License-Identifier: MIT */
/* Excel's workbooks: finding their parts. */
#ifndef CORE_WORKBOOK_XLSX_H
#define CORE_WORKBOOK_XLSX_H

#include "archive.h"
#include "sheet.h"

int xlsx_read(struct archive *archive, struct sheet *sheet);

#endif
