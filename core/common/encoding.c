// SPDX-License-Identifier: MIT
#include "encoding.h"

#include <errno.h>
#include <stdio.h>

#include "text.h"

int encoding_open(const char *name, iconv_t *converter)
{
	char page[sizeof("CP1250")];
	size_t len = strlen(name);
	iconv_t made;

	/* To iconv "" is the locale's encoding, and after a slash come orders to skip faults. */
	if (!len || strchr(name, '/'))
		return -EINVAL;
	snprintf(page, sizeof(page), "CP%.4s", name);
	made = iconv_open("UTF-8", len <= 4 && text_digits(name, len) ? page : name);
	if ((intptr_t)made == -1)
		return errno == EINVAL ? -EINVAL : -ENOMEM;
	*converter = made;
	return 0;
}

bool encoding_exists(const char *name)
{
	iconv_t converter;

	return encoding_open(name, &converter) == 0 && iconv_close(converter) == 0;
}

int encoding_convert(iconv_t converter, const char *bytes, size_t len, struct buffer *text)
{
	bool is_whole = true;

	for (bool is_last = false; !is_last;) {
		char part[1024], *end = part;
		size_t room = sizeof(part) - sizeof(TEXT_REPLACEMENT);

		/* windows-1258 holds a letter back, in case a tone mark follows. */
		is_last = !len;
		if (iconv(converter, is_last ? NULL : (char **)&bytes, &len, &end, &room) ==
			    (size_t)-1 &&
		    errno != E2BIG && len) {
			end = stpcpy(end, TEXT_REPLACEMENT);
			bytes++;
			len--;
			is_whole = false;
		}
		if (end > part && buffer_append(text, part, end - part) < 0)
			return -ENOMEM;
	}
	return is_whole;
}
