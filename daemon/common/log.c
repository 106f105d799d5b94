// SPDX-License-Identifier: MIT
#include "log.h"

#include <stdarg.h>
#include <string.h>

#define PROBLEMS_LOGGED 20

/* Text from files and devices is shown as ASCII, so that it can forge no line and no escape. */
static void make_printable(char *text)
{
	for (; *text; text++)
		if ((u8)*text < ' ' || (u8)*text > '~')
			*text = '?';
}

void log_at(int priority, const char *format, ...)
{
	char text[2048];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	make_printable(text);
	if (getenv("JOURNAL_STREAM") && !isatty(STDERR_FILENO))
		fprintf(stderr, "<%d>%s\n", priority, text);
	else
		fprintf(stderr, "pubscand: %s\n", text);
}

int log_bug(int error, const char *what)
{
	log_error("our fault: cannot %s: %s", what, strerror(-error));
	return error;
}

bool log_is_due(u64 before, u64 now)
{
	return now > before && (before ^ now) > before;
}

void log_problem(void *data, const char *file, unsigned long line, const char *cause,
		 const char *remedy)
{
	struct problems *problems = data;
	char place[32] = "", text[sizeof(problems->last)];

	if (line)
		snprintf(place, sizeof(place), ":%lu", line);
	snprintf(text, sizeof(text), "%s%s: %s%s%s", file, place, cause, remedy ? "; " : "",
		 remedy ?: "");
	make_printable(text);
	if (!problems->is_final && (!line || !problems->is_of_file)) {
		memcpy(problems->last, text, strlen(text) + 1);
		problems->is_of_file = !line;
	}
	if (++problems->count <= PROBLEMS_LOGGED || !line)
		log_warning("%s", text);
	else if (problems->count == PROBLEMS_LOGGED + 1)
		log_warning("%s has more faults; `pubscan check` lists them", file);
}
