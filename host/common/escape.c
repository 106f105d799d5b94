// SPDX-License-Identifier: MIT
#include "escape.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

static const char letters[] = "rnt\\", meanings[] = "\r\n\t\\";

ssize_t escape_decode(const char *text, u8 *bytes, size_t size)
{
	size_t len = 0;

	for (; *text; text++) {
		if (len == size)
			return -ENOSPC;
		if (*text != '\\') {
			bytes[len++] = *text;
		} else if (text[1] == 'x' && isxdigit((u8)text[2]) && isxdigit((u8)text[3])) {
			bytes[len++] = strtoul((char[]){ text[2], text[3], '\0' }, NULL, 16);
			text += 3;
		} else if (text[1] && strchr(letters, text[1])) {
			bytes[len++] = meanings[strchr(letters, *++text) - letters];
		} else {
			return -EINVAL;
		}
	}
	return (ssize_t)len;
}

char *escape_encode(const void *bytes, size_t len, char *text, size_t size)
{
	size_t at = 0;

	for (size_t i = 0; i < len && at + ESCAPED_SIZE(1) <= size; i++) {
		u8 byte = ((const u8 *)bytes)[i];
		const char *meaning = byte ? strchr(meanings, byte) : NULL;

		if (meaning)
			at += sprintf(text + at, "\\%c", letters[meaning - meanings]);
		else if (byte <= ' ' || byte > '~' || byte == ';' || byte == '"')
			at += sprintf(text + at, "\\x%02x", byte);
		else
			text[at++] = (char)byte;
	}
	text[at] = '\0';
	return text;
}
