/* SPDX-License-Identifier: MIT */
/* A file of MARC 21 or UNIMARC records, in any encoding. YAZ converts those of libraries. */
#ifndef CORE_WORKBOOK_ISO2709_H
#define CORE_WORKBOOK_ISO2709_H

#include "helper.h"

/*
 * A helper_fn, which writes MARCXML with only the fields that a title list needs. A record's
 * attribute `fault` is `damaged`, or `bytes` if some are not of its encoding, or `encoding` if
 * that is not known. What is not ASCII is then left out.
 */
int iso2709_convert(int fd, const struct given_encoding *encoding, FILE *out);

#endif
