/* SPDX-License-Identifier: MIT */
/* A site's own labels, as a list of rules such as "patron:21234#########, item:3#######". */
#ifndef CORE_IDENTIFIER_LOCAL_CODES_H
#define CORE_IDENTIFIER_LOCAL_CODES_H

#include <stdbool.h>
#include <stddef.h>

#define LOCAL_CODES_SIZE 200

extern const char local_codes_expected[];

bool local_codes_are_valid(const char *rules);

/* Whether a pattern has what is a wildcard elsewhere, and here stands for itself. */
bool local_codes_have_odd_marks(const char *rules);

/* Whether each of the @former patterns is among the @rules. */
bool local_codes_keep_all(const char *rules, const char *former);

/* Writes the name of the first of @rules, which are valid or "", that all of @text matches. */
bool local_codes_match(const char *rules, const char *text, size_t len,
		       char name[LOCAL_CODES_SIZE]);

#endif
