// SPDX-License-Identifier: MIT
#include <stdarg.h>
#include <string.h>

#include "client/terminal/message.h"
#include "checks.h"

PRINTF(2, 0) static void put_verdict(const char *verdict, const char *format, va_list args)
{
	char text[1024];

	vsnprintf(text, sizeof(text), format, args);
	printf("%-9s", verdict);
	message_put(stdout, text);
	putchar('\n');
}

void report_fine(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	put_verdict("ok", format, args);
	va_end(args);
}

void report_note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	put_verdict("note", format, args);
	va_end(args);
}

void report_problem(struct checkup *checkup, const char *remedy, const char *format, ...)
{
	va_list args;

	checkup->problems++;
	va_start(args, format);
	put_verdict("PROBLEM", format, args);
	va_end(args);
	while (*remedy) {
		int len = (int)strcspn(remedy, "\n");

		printf("%9s%.*s\n", "", len, remedy);
		remedy += len + (remedy[len] != '\0');
	}
}
