// SPDX-License-Identifier: MIT
#include "html.h"

#include "core/common/text.h"

void html_put(FILE *out, const char *text, size_t max)
{
	for (const char *end = text + strlen(text); text < end; max--) {
		const char *start = text;
		uint32_t c = text_next(&text, end);

		if (!max) {
			fputs("…", out);
			return;
		}
		if (c == TEXT_MALFORMED || text_is_control(c))
			fputs("\xef\xbf\xbd", out);
		else if (c < 0x80 && strchr("<>&\"'", (int)c))
			fprintf(out, "&#%u;", c);
		else
			fwrite(start, 1, text - start, out);
	}
}
