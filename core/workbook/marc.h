/* SPDX-License-Identifier: MIT */
/* A library's records as a sheet of titles: MARCXML, and MARC 21 through YAZ. */
#ifndef CORE_WORKBOOK_MARC_H
#define CORE_WORKBOOK_MARC_H

#include "archive.h"
#include "sheet.h"

/* A helper_fn, which writes MARCXML. */
int marc_convert(int fd, FILE *out);

int marc_read_xml(struct archive *archive, struct sheet *sheet);

#endif
