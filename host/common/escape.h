/* SPDX-License-Identifier: MIT */
/* Bytes as they are written in the settings: \r, \n, \t, \\ and \xHH. */
#ifndef HOST_COMMON_ESCAPE_H
#define HOST_COMMON_ESCAPE_H

#include <sys/types.h>

#include "util.h"

/* Returns how many bytes @text stands for, -EINVAL for a bad escape, or -ENOSPC. */
ssize_t escape_decode(const char *text, u8 *bytes, size_t size);

/* Room for any text that escape_encode() makes of @len bytes. */
#define ESCAPED_SIZE(len) (4 * (len) + 1)

/* Writes printable ASCII that the settings read back as @bytes, cut to fit. Returns @text. */
char *escape_encode(const void *bytes, size_t len, char *text, size_t size);

#endif
