/* SPDX-License-Identifier: MIT */
/* Encodings, by the names that people give them. */
#ifndef CORE_COMMON_ENCODING_H
#define CORE_COMMON_ENCODING_H

#include <iconv.h>
#include <stdbool.h>

#include "buffer.h"

#define ENCODING_REMEDY                                                                     \
	"set --encoding, or encoding in pubscan.conf, to windows-1250 (Central European), " \
	"windows-1251 (Cyrillic), windows-1252 (Western) or windows-1258 (Vietnamese)"

/* From that encoding to UTF-8. A number is a code page. -EINVAL: there is none such. -ENOMEM. */
int encoding_open(const char *name, iconv_t *converter);
bool encoding_exists(const char *name);

/* Appends the @bytes as UTF-8, with U+FFFD for what is no text. Returns whether all was; -ENOMEM.
 */
int encoding_convert(iconv_t converter, const char *bytes, size_t len, struct buffer *text);

#endif
