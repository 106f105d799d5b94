/* SPDX-License-Identifier: MIT */
/* A site's own labels, as a list of rules such as "patron:21234#########, item:3#######". */
#ifndef CORE_IDENTIFIER_LOCAL_CODES_H
#define CORE_IDENTIFIER_LOCAL_CODES_H

#include <stdbool.h>
#include <stddef.h>

#define LOCAL_CODES_SIZE 200

extern const char local_codes_expected[];

bool local_codes_are_valid(const char *rules);

/* Writes the name of the first of @rules, which are valid or "", that all of @text matches. */
bool local_codes_match(const char *rules, const char *text, size_t len,
		       char name[LOCAL_CODES_SIZE]);

#endif
