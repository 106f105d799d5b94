/* SPDX-License-Identifier: MIT */
/* Codes as people write them: with a label, hyphens and spaces, or in an older, shorter form. */
#ifndef CORE_IDENTIFIER_PARSE_TYPED_H
#define CORE_IDENTIFIER_PARSE_TYPED_H

#include "possible_codes.h"

/* @forms has the FORM_* bits that the text may be. A label such as "ISBN" overrides them. */
void parse_typed(struct possible_codes *possible, const char *text, size_t len, unsigned int forms);

/* For a scanner that is set to send an ISBN-10 or an ISSN in place of the EAN, as @forms says. */
void parse_converted(struct possible_codes *possible, const char *text, size_t len,
		     unsigned int forms);

#endif
