// SPDX-License-Identifier: MIT
#include "buffer.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int buffer_append(struct buffer *buffer, const void *bytes, size_t len)
{
	if (!buffer->bytes || len > buffer->size - buffer->len) {
		uint64_t size = (uint64_t)buffer->size + buffer->size / 4 + len + 64;
		char *grown = size < UINT32_MAX ? realloc(buffer->bytes, size) : NULL;

		if (!grown)
			return -ENOMEM;
		buffer->bytes = grown;
		buffer->size = size;
	}
	memcpy(buffer->bytes + buffer->len, bytes, len);
	buffer->len += len;
	return 0;
}

void buffer_trim(struct buffer *buffer)
{
	char *trimmed = buffer->len && buffer->len < buffer->size ?
				realloc(buffer->bytes, buffer->len) :
				NULL;

	if (trimmed) {
		buffer->bytes = trimmed;
		buffer->size = buffer->len;
	}
}

int buffer_append_text(struct buffer *buffer, const char *text)
{
	return buffer_append(buffer, text, strlen(text) + 1);
}
