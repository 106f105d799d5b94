// SPDX-License-Identifier: MIT
#include "message.h"

#include <errno.h>
#include <stdarg.h>

#include "core/common/text.h"
#include "exit_status.h"

#define PROBLEMS_SHOWN 5

void message_put(FILE *out, const char *text)
{
	for (const char *end = text + strlen(text); text < end;) {
		const char *start = text;
		uint32_t c = text_next(&text, end);

		if (c == TEXT_MALFORMED || (c < 0x80 && text_is_control(c)))
			fprintf(out, "\\x%02x", (u8)*start);
		else if (text_is_control(c))
			fprintf(out, "\\u%04x", c);
		else
			while (start < text)
				putc_unlocked(*start++, out);
	}
}

/* Standard error has no buffer, and a line should not be torn by another program's. */
static void put_line(FILE *out, const char *const *parts)
{
	CLEANUP(freep) char *line = NULL;
	size_t len;
	FILE *memory = open_memstream(&line, &len);

	for (; *parts; parts++)
		message_put(memory ?: out, *parts);
	fputc('\n', memory ?: out);
	if (memory && fclose(memory) == 0)
		fputs(line, out);
}

PRINTF(2, 0) static void put_error(const char *command, const char *format, va_list args)
{
	CLEANUP(freep) char *text = NULL;

	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	put_line(stderr,
		 (const char *[]){ "pubscan: ", text ?: format, command ? "; see 'pubscan " : NULL,
				   command, " --help'", NULL });
}

void message_error(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	put_error(NULL, format, args);
	va_end(args);
}

int message_usage(const char *command, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	put_error(command, format, args);
	va_end(args);
	return EXIT_USAGE;
}

int message_bad_option(int option, char **argv)
{
	const char *word = argv[optind - 1];

	if (option == ':')
		return message_usage(argv[0], "%s needs a value", word);
	if (optopt && !text_starts(word, "--"))
		return message_usage(argv[0], "there is no option -%c", optopt);
	return message_usage(argv[0], "there is no option %s", word);
}

int message_extra_argument(char **argv)
{
	return message_usage(argv[0], "unexpected argument '%s'", argv[optind]);
}

void message_problem(void *data, const char *file, unsigned long line, const char *cause,
		     const char *remedy)
{
	char place[32] = ": ";

	if (line)
		snprintf(place, sizeof(place), ":%lu: ", line);
	put_line(data ?: stderr,
		 (const char *[]){ file, place, cause, remedy ? "; " : NULL, remedy, NULL });
}

void message_first_problems(void *data, const char *file, unsigned long line, const char *cause,
			    const char *remedy)
{
	unsigned long *count = data;

	if (!line || ++*count <= PROBLEMS_SHOWN)
		message_problem(NULL, file, line, cause, remedy);
}

void message_more_problems(unsigned long count, const char *advice)
{
	if (count > PROBLEMS_SHOWN)
		message_error("%lu more faults%s", count - PROBLEMS_SHOWN, advice);
}

bool message_flush(void)
{
	int error = fflush(stdout) ? errno : ferror(stdout) ? EIO : 0;

	if (error)
		message_error("cannot write the output: %s", strerror(error));
	clearerr(stdout);
	return !error;
}
