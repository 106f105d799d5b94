/* SPDX-License-Identifier: MIT */
/* Memory that grows at its end. */
#ifndef CORE_COMMON_BUFFER_H
#define CORE_COMMON_BUFFER_H

#include <stddef.h>

/* Starts zeroed. @bytes moves as it grows, and is the caller's to free. */
struct buffer {
	char *bytes;
	size_t len;
	size_t size;
};

/* -ENOMEM, also at 4 GiB, so that 32 bits hold any offset. */
int buffer_append(struct buffer *buffer, const void *bytes, size_t len);

/* Gives back the room that is not used. */
void buffer_trim(struct buffer *buffer);

/* With its NUL. */
int buffer_append_text(struct buffer *buffer, const char *text);

#endif
