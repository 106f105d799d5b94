/* SPDX-License-Identifier: MIT */
/* A library's records as a sheet of titles, from the XML of MARC 21 or of UNIMARC. */
#ifndef CORE_WORKBOOK_MARC_H
#define CORE_WORKBOOK_MARC_H

#include "archive.h"
#include "sheet.h"

int marc_read_xml(struct archive *archive, struct sheet *sheet);

#endif
