/* SPDX-License-Identifier: MIT */
/* Text files as editors save them: UTF-8 or UTF-16, with any line end. */
#ifndef HOST_COMMON_TEXTFILE_H
#define HOST_COMMON_TEXTFILE_H

#include "util.h"

/* Reads up to @max bytes of @path, or of standard input for "-", into UTF-8 to be freed. */
int textfile_read(const char *path, size_t max, char **text);

/* The two steps of textfile_read(): reading the bytes, and turning them into UTF-8. */
int textfile_read_bytes(const char *path, size_t max, char **result, size_t *result_len);
int textfile_decode(const char *bytes, size_t len, char **text);

/* The cause of an error from these. */
const char *textfile_strerror(int error);

/* Cuts the next line off *@rest and returns it trimmed; NULL at the end. */
char *textfile_line(char **rest);

char *textfile_trim(char *text);

#endif
