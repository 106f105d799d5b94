/* SPDX-License-Identifier: MIT */
/* A file in any encoding, as UTF-8 that can be read more than once. */
#ifndef CORE_TABLE_UTF8_FILE_H
#define CORE_TABLE_UTF8_FILE_H

#include <sys/types.h>

#include "core/common/problem.h"

struct utf8_file;

/* Takes over @fd. Checks its size and encoding, so that no fault of theirs comes after a row. */
int utf8_file_open(struct utf8_file **file, int fd, const char *encoding,
		   const struct reporter *reporter);
void utf8_file_close(struct utf8_file *file);

void utf8_file_rewind(struct utf8_file *file);

/* Returns how many bytes of @text, which has room for 16 or more, it filled: 0 at the end. */
ssize_t utf8_file_read(struct utf8_file *file, char *text, size_t size);

#endif
