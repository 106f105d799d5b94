// SPDX-License-Identifier: MIT
#include <string.h>

#include "commands.h"
#include "decoder.h"
#include "lines.h"
#include "message.h"

/* How much of a line that is too long is shown. */
#define START_SHOWN 32

static int help(void)
{
	puts("Usage: pubscan decode [OPTION]... [CODE]...\n"
	     "Says what each code means. With no CODE, answers each line of standard input.\n");
	decoder_help();
	puts("\nExamples:\n"
	     "  pubscan decode 'ISBN 0-306-40615-2'\n"
	     "  pubscan decode --periodicity weekly --on 2026-12-18 9770862592005+51\n"
	     "  pubscan decode --profile cz --periodicity daily 977086259200526352\n"
	     "  pubscan decode --json --titles titles.csv < codes.txt");
	return EXIT_SUCCESS;
}

static int refuse_long_line(const struct line *line, struct pubscan_event *event)
{
	char start[START_SHOWN + sizeof("…")], error[64];

	snprintf(start, sizeof(start), "%.*s…", START_SHOWN, line->text);
	snprintf(error, sizeof(error), "the line is longer than %d bytes", LINES_MAX);
	pubscan_event_clear(event);
	pubscan_event_add_string(event, "raw", start);
	pubscan_event_add_string(event, "kind", "invalid");
	return pubscan_event_add_string(event, "error", error);
}

static int answer(struct decoder *decoder, const struct line *line)
{
	if (line->too_long)
		return decoder_print(decoder, refuse_long_line(line, decoder->event));
	return decoder_print(
		decoder, pubscan_decode(decoder->options, line->text, line->len, decoder->event));
}

/* Flushing just before each wait is prompt for a co-process, and rare for a file. */
static int answer_input(struct decoder *decoder)
{
	static char buffer[LINES_MAX];
	struct lines lines = { 0 };
	struct line line;
	int status = EXIT_SUCCESS;

	setvbuf(stdout, buffer, _IOFBF, sizeof(buffer));
	if (isatty(STDIN_FILENO))
		fputs("Scan or type codes, one a line. Ctrl+D ends.\n", stderr);
	while (!lines.ended && status != EXIT_USAGE) {
		if (!message_flush() || !lines_read(&lines))
			return EXIT_USAGE;
		decoder_set_time(decoder, time(NULL));
		while (status != EXIT_USAGE && lines_next(&lines, &line))
			status = exit_worse(status, answer(decoder, &line));
	}
	return status;
}

int cmd_decode(int argc, char **argv)
{
	static const struct option options[] = {
		DECODER_OPTIONS,
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	CLEANUP(decoder_close) struct decoder decoder = { 0 };
	int option, status;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (option == 'h')
			return help();
		if (!decoder_take_option(&decoder, option))
			return message_bad_option(option, argv);
	}
	status = decoder_open(&decoder);
	if (status == EXIT_SUCCESS && optind == argc)
		return answer_input(&decoder);
	for (int i = optind; i < argc && status != EXIT_USAGE; i++)
		status = exit_worse(
			status,
			answer(&decoder, &(struct line){ argv[i], strlen(argv[i]), false }));
	return status;
}
