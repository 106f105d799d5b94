/* SPDX-License-Identifier: MIT */
/* Excel's old workbooks: the binary ones through FreeXL, and the XML of Excel 2003. */
#ifndef CORE_WORKBOOK_XLS_H
#define CORE_WORKBOOK_XLS_H

#include "archive.h"
#include "sheet.h"

/* A helper_fn, which writes that XML. */
int xls_convert(int fd, FILE *out);

int xls_read_xml(struct archive *archive, struct sheet *sheet);

#endif
