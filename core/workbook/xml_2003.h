/* SPDX-License-Identifier: MIT */
/* The XML workbooks of Excel 2003. An XLS file is turned into one too. */
#ifndef CORE_WORKBOOK_XML_2003_H
#define CORE_WORKBOOK_XML_2003_H

#include "archive.h"
#include "sheet.h"

int xml_2003_read(struct archive *archive, struct sheet *sheet);

#endif
