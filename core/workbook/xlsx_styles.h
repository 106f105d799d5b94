/* SPDX-License-Identifier: MIT */
/* What an XLSX file's cell styles make of a number. */
#ifndef CORE_WORKBOOK_XLSX_STYLES_H
#define CORE_WORKBOOK_XLSX_STYLES_H

#include "core/common/buffer.h"
#include "archive.h"
#include "number_format.h"

/* Appends a struct number_format to @styles for each style, in the order that cells count them. */
int xlsx_styles_read(struct archive *archive, const char *path, struct buffer *styles);

#endif
