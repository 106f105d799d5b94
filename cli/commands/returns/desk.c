// SPDX-License-Identifier: MIT
#include "desk.h"

#include <inttypes.h>

#include "cli/tally/status.h"
#include "cli/terminal/exit_status.h"
#include "cli/terminal/lines.h"
#include "cli/terminal/message.h"
#include "cli/terminal/print.h"
#include "host/event/field.h"

struct desk {
	const struct tally_file *file;
	struct decode_context *context;
	struct feed *feed;
	struct lines lines;
	int status;
};

/* @data is the copy's event, or NULL for one that was taken back. */
static void show_line(void *data, const struct tally_line *line)
{
	const struct pubscan_event *event = data;
	bool apart = strcmp(line->status, STATUS_DUE) != 0;

	printf("%s %4" PRId64 " × ", !event ? "undone" : apart ? "APART " : "      ", line->copies);
	message_put(stdout, *line->title ? line->title : *line->code ? line->code : line->barcode);
	if (*line->issue) {
		fputs(" · ", stdout);
		if (event)
			print_issue(stdout, pubscan_event_root(event));
		else
			message_put(stdout, line->issue);
	}
	if (apart) {
		fputs(" · ", stdout);
		message_put(stdout, status_describe(line->status));
	}
	putchar('\n');
}

/* For --json: the event itself, with what the desk made of it. */
static void show_json(void *data, const struct tally_line *line)
{
	pubscan_event_add_string(data, "status", line->status);
	pubscan_event_add_integer(data, "copies", line->copies);
	print_json(stdout, data);
}

static void sound_alarm(struct desk *desk, const struct pubscan_event *event)
{
	const char *scanner = pubscan_event_string(event, "scanner");

	if (!(scanner && feed_beep(desk->feed, scanner, "error")) && isatty(STDERR_FILENO))
		fputc('\a', stderr);
}

/* An event has no field for "listed", but a title or a periodicity can only come from the list. */
static bool is_listed(const struct desk *desk, const struct pubscan_event *event)
{
	return field_find(event, "title") ||
	       pubscan_titles_has(desk->context->lists.titles, field_text(event, "gtin")) ||
	       (desk->feed && field_find(event, "periodicity") &&
		!field_has_warning(event, "periodicity-inferred") &&
		!context_flag(desk->context, FLAG_PERIODICITY));
}

static void count_copy(struct desk *desk, struct pubscan_event *event)
{
	const char *status = status_of(event, is_listed(desk, event));
	int r = tally_file_check(desk->file,
				 tally_add(desk->file->tally, event, status,
					   desk->context->json ? show_json : show_line, event));

	/* The tally has this scan already. */
	if (!r)
		return;
	if (r < 0)
		message_error("this copy was NOT counted; those shown before it are safe");
	if (field_number(event, "lost"))
		message_error("%" PRId64 " scans were lost before this one",
			      field_number(event, "lost"));
	if (r < 0 || !message_flush())
		desk->status = EXIT_USAGE;
	else if (!field_find(event, "gtin"))
		desk->status = EXIT_INVALID;
	if (r < 0 || strcmp(status, STATUS_DUE) != 0)
		sound_alarm(desk, event);
}

static bool has_flag(const struct decode_context *context, enum decode_flag from,
		     enum decode_flag to)
{
	for (enum decode_flag option = from; option <= to; option++)
		if (context_flag(context, option))
			return true;
	return false;
}

/* Asks the daemon, so that typed and scanned codes agree, unless flags name other files. */
static int decode_code(struct desk *desk, const char *text, size_t len, const char *on)
{
	struct decode_context *context = desk->context;
	CLEANUP(freep) char *code = strndup(text, len);

	if (desk->feed && code && !has_flag(context, FLAG_TITLES, FLAG_CONFIG) &&
	    feed_decode(desk->feed, code, on, context, context->event))
		return 0;
	context_set_time(context, time(NULL));
	if (on)
		TRY(pubscan_options_set(context->options, "on", on));
	TRY(pubscan_decode(context->options, text, len, context->event));
	return on ? 0 : context_check_clock(context, 0);
}

/* Counts the context's event, given the @result of the calls that filled it. */
static void count_decoded(struct desk *desk, int result)
{
	if (result < 0)
		desk->status = context_print(desk->context, result);
	else
		count_copy(desk, desk->context->event);
}

/* By the flags, and by the day of the scan, which may be past for one from the backlog. */
static int decode_again(struct desk *desk, const struct pubscan_event *scanned)
{
	struct pubscan_event *event = desk->context->event;
	const char *addon = field_text(scanned, "addon");
	bool by_flag = context_flag(desk->context, FLAG_ON);
	char code[64], day[sizeof("YYYY-MM-DD")];

	snprintf(code, sizeof(code), "GTIN %s%s%s", field_text(scanned, "gtin"), *addon ? "+" : "",
		 addon);
	snprintf(day, sizeof(day), "%.10s", field_text(scanned, "time"));
	TRY(decode_code(desk, code, strlen(code), by_flag ? NULL : day));
	if (!by_flag && field_has_warning(scanned, "clock-unset"))
		TRY(pubscan_event_warn(event, "clock-unset"));
	TRY(pubscan_event_add_string(event, "cursor", field_text(scanned, "cursor")));
	TRY(pubscan_event_add_string(event, "scanner", field_text(scanned, "scanner")));
	if (field_find(scanned, "lost"))
		TRY(pubscan_event_add_integer(event, "lost", field_number(scanned, "lost")));
	return pubscan_event_add_integer(event, "seq", field_number(scanned, "seq"));
}

static void take_scan(struct desk *desk, struct pubscan_event *event)
{
	/* A desk that starts gets all of its tally's scans from the backlog again. */
	if (tally_has_scan(desk->file->tally, field_text(event, "cursor")) > 0)
		return;
	if (field_find(event, "gtin") && has_flag(desk->context, FLAG_ON, FLAG_CONFIG))
		count_decoded(desk, decode_again(desk, event));
	else
		count_copy(desk, event);
}

static int undo_last(const struct tally_file *file, tally_line_fn visit, void *data)
{
	int r = tally_file_check(file, tally_undo(file->tally, visit, data));

	if (!r)
		message_error("there is nothing to undo");
	return r < 0 || !message_flush() ? EXIT_USAGE : r ? EXIT_SUCCESS : EXIT_INVALID;
}

int desk_undo(const struct tally_file *file)
{
	return undo_last(file, show_line, NULL);
}

static void take_undo(struct desk *desk)
{
	struct pubscan_event *event = desk->context->event;
	bool json = desk->context->json;

	pubscan_event_clear(event);
	pubscan_event_add_integer(event, "undone", 1);
	desk->status = exit_worse(desk->status, undo_last(desk->file, json ? show_json : show_line,
							  json ? event : NULL));
}

static bool take_word(struct line *line, const char *word)
{
	size_t len = strlen(word);

	if (line->len < len || strncasecmp(line->text, word, len) != 0 ||
	    (line->len > len && line->text[len] != ' '))
		return false;
	while (len < line->len && line->text[len] == ' ')
		len++;
	line->text += len;
	line->len -= len;
	return true;
}

static void take_line(struct desk *desk, struct line *line)
{
	struct line rest = *line;

	if ((take_word(&rest, "undo") || take_word(&rest, "u")) && !rest.len)
		take_undo(desk);
	/* A scanner types here until it is claimed, and its scan comes from the daemon too. */
	else if ((take_word(line, "add") || !desk->feed) && line->len)
		count_decoded(desk, decode_code(desk, line->text, line->len, NULL));
	else
		message_error("not counted: type 'undo', or 'add' and a code");
}

static void take_input(struct desk *desk)
{
	struct line line;

	if (!lines_read(&desk->lines))
		desk->status = EXIT_USAGE;
	while (desk->status != EXIT_USAGE && lines_next(&desk->lines, &line))
		take_line(desk, &line);
}

static void follow_feed(struct desk *desk)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	int r = pubscan_event_new(&event);

	message_error("waiting for scans; 'u' and Enter takes one back, Ctrl+C ends");
	while (r >= 0 && r != FEED_INTERRUPTED && desk->status != EXIT_USAGE) {
		r = feed_next(desk->feed, desk->lines.ended ? -1 : STDIN_FILENO, event);
		if (r == FEED_SCAN)
			take_scan(desk, event);
		else if (r == FEED_INPUT)
			take_input(desk);
	}
	if (r < 0)
		desk->status = EXIT_USAGE;
}

int desk_run(const struct tally_file *file, struct decode_context *context,
	     const struct feed_options *feed_options)
{
	struct desk desk = { .file = file, .context = context };

	if (feed_options) {
		struct feed_options options = *feed_options;

		options.purpose = tally_purpose(file->tally);
		options.alone = tally_desk_is_alone(file->tally);
		if (feed_open(&desk.feed, &options) < 0)
			return EXIT_USAGE;
		follow_feed(&desk);
		feed_close(desk.feed);
		return desk.status;
	}
	if (isatty(STDIN_FILENO))
		message_error("scan or type codes; 'u' takes one back, Ctrl+D ends");
	while (!desk.lines.ended && desk.status != EXIT_USAGE)
		take_input(&desk);
	return desk.status;
}
