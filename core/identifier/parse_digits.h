/* SPDX-License-Identifier: MIT */
/* Finds an EAN, UPC or GTIN-14 in data that has no label or hyphens, by its length. */
#ifndef CORE_IDENTIFIER_PARSE_DIGITS_H
#define CORE_IDENTIFIER_PARSE_DIGITS_H

#include "possible_codes.h"

/* @ean: the scanner called the data an EAN or UPC, so a wrong length or check digit is an error. */
void parse_digits(struct possible_codes *possible, const char *data, size_t len, bool ean);

#endif
