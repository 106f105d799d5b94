// SPDX-License-Identifier: MIT
#include "problem.h"

#include <stdarg.h>
#include <stdio.h>

#include "text.h"

void problem_report(const struct reporter *reporter, unsigned long line, const char *remedy,
		    const char *format, ...)
{
	char cause[512], *to = cause;
	va_list args;

	if (!reporter->report)
		return;
	va_start(args, format);
	vsnprintf(cause, sizeof(cause), problem_words(reporter, format), args);
	va_end(args);
	/* QUOTED may have cut a character in two. */
	for (const char *from = cause, *end = from + strlen(from); from < end;) {
		const char *start = from;

		if (text_next(&from, end) != TEXT_MALFORMED)
			while (start < from)
				*to++ = *start++;
	}
	*to = '\0';
	reporter->report(reporter->data, reporter->path, line, cause, remedy);
}

int problem_errno(const struct reporter *reporter, int error)
{
	char text[128];

	problem_report(reporter, 0, NULL, "%s", strerror_r(-error, text, sizeof(text)));
	return error;
}
