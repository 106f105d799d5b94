/* SPDX-License-Identifier: MIT */
/* The names that a title list's columns have under `extra`. */
#ifndef CORE_TITLES_EXTRA_NAMES_H
#define CORE_TITLES_EXTRA_NAMES_H

#include <stddef.h>

/* Makes the @count @names, which are on the heap, lower case and distinct. */
int extra_names_make(char **names, size_t count);

#endif
