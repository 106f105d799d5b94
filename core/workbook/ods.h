/* SPDX-License-Identifier: MIT */
/* OpenDocument spreadsheets. */
#ifndef CORE_WORKBOOK_ODS_H
#define CORE_WORKBOOK_ODS_H

#include "archive.h"
#include "sheet.h"

#define ODS_CONTENT "content.xml"

int ods_read(struct archive *archive, struct sheet *sheet);

#endif
