/* SPDX-License-Identifier: MIT */
/* The GTIN among other fields: in a GS1 element string, or in a GS1 Digital Link. */
#ifndef CORE_IDENTIFIER_PARSE_GS1_H
#define CORE_IDENTIFIER_PARSE_GS1_H

#include "possible_codes.h"

/*
 * Adds the GTIN, if @data has one. @symbology is the AIM id or "". With none, an element string
 * counts only if it is a publication's, since a card's number can start with 01 too.
 */
void parse_gs1(struct possible_codes *possible, const char *symbology, const char *data,
	       size_t len);

#endif
