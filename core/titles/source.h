/* SPDX-License-Identifier: MIT */
/* A file in any encoding, as UTF-8 that can be read more than once. */
#ifndef CORE_TITLES_SOURCE_H
#define CORE_TITLES_SOURCE_H

#include <sys/types.h>

#include "../problem.h"

struct source;

/* Checks the whole file's size and encoding, so that no fault of theirs comes after a row. */
int source_open(struct source **source, const char *encoding, const struct reporter *reporter);
void source_close(struct source *source);

void source_rewind(struct source *source);

/* Returns how many bytes of @text, which has room for 16 or more, it filled: 0 at the end. */
ssize_t source_read(struct source *source, char *text, size_t size);

#endif
