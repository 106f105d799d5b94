// SPDX-License-Identifier: MIT
#include <string.h>

#include "cli/flags/decode_context.h"
#include "cli/terminal/lines.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/stream/symbol.h"
#include "host/event/field.h"
#include "host/keyboard/template.h"
#include "commands.h"

/* How much of a line that is too long is shown. */
#define START_SHOWN 32

static int help(void)
{
	puts("Usage: pubscan decode [OPTION]... [CODE]...\n"
	     "Says what each code means. With no CODE, answers each line of standard input.\n\n"
	     "  --template TEXT  print what 'keyboard = retype' would type with this template");
	decode_flags_help();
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

static bool check_template(const char *template)
{
	char fault[TEMPLATE_FAULT_SIZE];

	if (template_check(template, fault))
		return true;
	message_error("--template cannot be '%s': %s; use %s", template, fault, template_expected);
	return false;
}

/* Only the template's own Tab and Enter are let through to the terminal. */
static int print_typed(const struct pubscan_event *event, const char *template)
{
	char end = '\0', unmet[TEMPLATE_MAX];
	CLEANUP(freep) char *typed = template_expand(template, event, unmet);

	if (!typed) {
		message_error("out of memory");
		return EXIT_USAGE;
	}
	for (char *rest = typed; *rest; rest += end != '\0') {
		size_t len = strcspn(rest, "\t\r\n");

		end = rest[len];
		rest[len] = '\0';
		message_put(stdout, rest);
		if (end)
			putchar(end == '\t' ? end : '\n');
		rest += len;
	}
	if (end != '\n' && end != '\r')
		putchar('\n');
	if (*unmet && fflush(stdout) == 0)
		message_error("that code has no %s, so it is typed as it was scanned", unmet);
	return field_equals(event, "kind", "invalid") ? EXIT_INVALID : EXIT_SUCCESS;
}

static int answer_line(struct decode_context *context, const struct line *line,
		       const char *template)
{
	int r = line->too_long ?
			refuse_long_line(line, context->event) :
			context_check_clock(context, pubscan_decode(context->options, line->text,
								    line->len, context->event));

	return template && r >= 0 ? print_typed(context->event, template) :
				    context_print(context, r);
}

/* Flushing just before each wait is prompt for a co-process, and rare for a file. */
static int answer_input(struct decode_context *context, const char *template)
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
		context_set_time(context, time(NULL));
		while (status != EXIT_USAGE && lines_next(&lines, &line))
			status = exit_worse(status, answer_line(context, &line, template));
	}
	return status;
}

/* The shell splits an unquoted "CODE 50" in two. */
static void hint_at_addon(const struct pubscan_event *previous, const char *word)
{
	if (field_find(previous, "gtin") && !field_find(previous, "addon") &&
	    pubscan_symbol_is_addon((const u8 *)word, strlen(word)) && fflush(stdout) == 0)
		message_error("%s may be the add-on of the code before it; then write %s+%s", word,
			      field_text(previous, "gtin"), word);
}

int cmd_decode(int argc, char **argv)
{
	static const struct option options[] = {
		DECODE_FLAGS,
		{ "template", required_argument, NULL, 't' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	CLEANUP(context_close) struct decode_context context = { 0 };
	const char *template = NULL;
	int option, status;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (option == 'h')
			return help();
		if (option == 't')
			template = optarg;
		else if (!context_take_flag(&context, option))
			return message_bad_option(option, argv);
	}
	if (template && context.json)
		return message_usage("decode", "give --template or --json, not both");
	if (template && !check_template(template))
		return EXIT_USAGE;
	status = context_open(&context);
	if (status == EXIT_SUCCESS && optind == argc)
		return answer_input(&context, template);
	for (int i = optind; i < argc && status != EXIT_USAGE; i++) {
		hint_at_addon(context.event, argv[i]);
		status = exit_worse(
			status,
			answer_line(&context, &(struct line){ argv[i], strlen(argv[i]), false, 0 },
				    template));
	}
	return status;
}
