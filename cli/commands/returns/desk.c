// SPDX-License-Identifier: MIT
#include "desk.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <sys/param.h>

#include "cli/terminal/columns.h"
#include "cli/terminal/lines.h"
#include "cli/terminal/print.h"
#include "client/language/local.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/common/event.h"
#include "desk/fields.h"
#include "desk/store/sources.h"
#include "desk/rules/status.h"
#include "host/event/field.h"

struct terminal_desk {
	struct desk_session session;
	struct lines lines;
	int status;
};

static void sound_alarm(struct terminal_desk *desk, const struct pubscan_event *scan)
{
	const char *scanner = scan ? pubscan_event_string(scan, "scanner") : NULL;
	struct feed *feed = desk->session.feed;
	bool has_beeped = scanner && feed && !pubscan_client_beep(feed->client, scanner, "error");

	if (!has_beeped && isatty(STDERR_FILENO))
		fputc('\a', stderr);
}

static void put_after_dot(const char *text)
{
	fputs(*text ? " · " : "", stdout);
	message_put(stdout, text);
}

/* @event has the issue's period, or is NULL. */
static void print_line(const char *start, const struct tally_line *line,
		       const struct pubscan_event *event)
{
	bool has_arrived = line_has_status(line, STATUS_ARRIVED);
	char issue[LINE_ISSUE_SIZE];

	printf("%s%*s %4" PRId64 " × ", start, MAX(6 - columns_width(start), 0), "", line->copies);
	message_put(stdout, line_name(line));
	if (event && !language_current()->mo && !*line->on_sale && !*line->top_up && *line->issue &&
	    field_equals(event, "issue", line->issue)) {
		fputs(" · ", stdout);
		print_issue(stdout, pubscan_event_root(event));
	} else {
		put_after_dot(*line->issue || *line->on_sale || *line->top_up || !*line->title ?
				      line_issue(line, issue) :
				      line->addon);
	}
	put_after_dot(line->supplier);
	fputs(line->delivered >= 0 ? " · " : "", stdout);
	if (line->delivered >= 0 && has_arrived)
		printf(_("%lld of %lld"), (long long)line->copies, (long long)line->delivered);
	else if (line->delivered >= 0 && line_has_status(line, STATUS_DUE))
		printf(_("%lld of %lld delivered"), (long long)line->earlier + line->copies,
		       (long long)line->delivered);
	else if (line->delivered >= 0)
		printf(_("%lld delivered"), (long long)line->delivered);
	if (!line_is_accepted(line))
		put_after_dot(status_describe(has_arrived ? STATUS_EXTRA : line->status));
	else if (has_arrived && line->delivered >= 0 && !line_is_counted(line) && !line->copies)
		put_after_dot(status_describe(STATUS_UNCHECKED));
	else if (has_arrived && line->shortfall < 0)
		put_after_dot(status_describe(STATUS_CAME_LATER));
	fputs(line->agreed ? " · " : "", stdout);
	if (line->agreed)
		printf(_("%lld as agreed"), (long long)line->agreed);
	if (*line->doubt)
		printf(" · %s: ", _("DOUBT"));
	message_put(stdout, _(line->doubt));
	putchar('\n');
}

static bool has_any_flag(const struct decode_context *context)
{
	for (enum decode_flag flag = FLAG_ON; flag < FLAG_END; flag++)
		if (context_flag(context, flag))
			return true;
	return false;
}

/* The daemon decoded @scan by its own lists and day, where our flags may name others. */
static int decode_again(struct decode_context *context, const struct pubscan_event *scan)
{
	static const char *const texts[] = { "scanner", "cursor" };
	struct pubscan_options options = *context->options;
	struct pubscan_event *event = context->event;
	const char *raw = field_text(scan, "raw");

	if (!context_flag(context, FLAG_ON))
		pubscan_options_set(&options, "on", field_text(scan, "time"));
	TRY(pubscan_decode_scan(&options,
				&(struct pubscan_scan){ raw, strlen(raw), NULL,
							field_text(scan, "gtin"),
							field_text(scan, "addon"), 0 },
				event));
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		event_put(event, texts[i], field_text(scan, texts[i]));
	if (field_find(scan, "lost"))
		pubscan_event_add_integer(event, "lost", field_number(scan, "lost"));
	if (!context_flag(context, FLAG_ON) && field_has_warning(scan, "clock-unset"))
		pubscan_event_warn(event, "clock-unset");
	return pubscan_event_add_integer(event, "seq", field_number(scan, "seq"));
}

/* Fills the context's event with the scan's, or with what stands in for one. */
static void make_event(struct decode_context *context, const struct tally_line *line,
		       const struct pubscan_event *scan)
{
	if (scan && field_find(scan, "cursor") && *line->gtin && has_any_flag(context) &&
	    decode_again(context, scan) >= 0)
		return;
	pubscan_event_clear(context->event);
	if (scan)
		event_copy_fields(context->event, pubscan_event_root(scan));
	else if (line->change < 0)
		pubscan_event_add_integer(context->event, "undone", -line->change);
}

static int show_change(void *data, const struct tally_line *line, const struct pubscan_event *scan)
{
	struct terminal_desk *desk = data;
	struct decode_context *context = desk->session.context;
	bool apart = line->change > 0 && !line_is_accepted(line);

	make_event(context, line, scan);
	if (context->json) {
		event_put(context->event, "status", line->status);
		pubscan_event_add_integer(context->event, "copies", line->copies);
		if (line_has_status(line, STATUS_ARRIVED))
			pubscan_event_add_integer(context->event, "arrived", line->copies);
		if (line->delivered >= 0)
			pubscan_event_add_integer(context->event, "delivered", line->delivered);
		if (line->agreed)
			pubscan_event_add_integer(context->event, "agreed", line->agreed);
		event_put(context->event, "doubt", line->doubt);
		/* The event's own `on_sale` is that of the issue that a till would take. */
		event_put(context->event, "counted_as", line->on_sale);
		event_put(context->event, "top_up", line->top_up);
		print_json(stdout, context->event);
	} else {
		print_line(line->change < 0 ? _("undone") :
			   apart	    ? _("ASIDE") :
					      "",
			   line, context->event);
	}
	if (!message_flush())
		desk->status = EXIT_USAGE;
	else if (scan && !*line->gtin)
		desk->status = exit_worse(desk->status, EXIT_INVALID);
	if (apart)
		sound_alarm(desk, scan);
	return 0;
}

static int show_listed(void *data, const struct tally_line *line)
{
	struct decode_context *context = ((struct terminal_desk *)data)->session.context;
	char number[24];

	snprintf(number, sizeof(number), "#%" PRId64, line->id);
	pubscan_event_clear(context->event);
	event_put(context->event, "line", number);
	fields_add_line(context->event, line);
	if (context->json)
		print_json(stdout, context->event);
	else
		print_line(number, line, NULL);
	return 0;
}

static void say(void *data, enum desk_voice voice, const char *text)
{
	struct terminal_desk *desk = data;

	message_error("%s", text);
	if (voice == DESK_REFUSAL)
		desk->status = exit_worse(desk->status, EXIT_INVALID);
	if (voice != DESK_NOTICE)
		sound_alarm(desk, NULL);
}

/* Takes the @result of the desk's work on @scan, or on a line if that is NULL. */
static void check_result(struct terminal_desk *desk, int result, const struct pubscan_event *scan)
{
	if (session_check(desk->session.path, desk->session.desk.tally, result) < 0) {
		message_error(_("this copy was NOT counted; those shown before it are safe"));
		if (scan && result != -EROFS)
			message_error(
				_("do not scan it again: the next '%s scan' counts it, unless the machine is rebooted first"),
				side_name(desk->session.side));
		sound_alarm(desk, scan);
	}
	if (result < 0 || !message_flush())
		desk->status = EXIT_USAGE;
}

static void refresh(struct terminal_desk *desk)
{
	/* A program that writes a list and then a code expects that order. */
	bool wait = !desk->session.feed && !isatty(STDIN_FILENO);
	struct desk_session *session = &desk->session;

	if (desk->status != EXIT_USAGE &&
	    (wait ? session_await_lists(session) : session_try_lists(session)) < 0) {
		message_error(_("anything that was scanned or typed just now was NOT counted"));
		desk->status = EXIT_USAGE;
	}
}

static void take_input(struct terminal_desk *desk)
{
	struct line line;

	if (!lines_read(&desk->lines))
		desk->status = EXIT_USAGE;
	session_follow_day(&desk->session);
	if (!desk->session.feed)
		refresh(desk);
	while (desk->status != EXIT_USAGE && lines_next(&desk->lines, &line))
		check_result(desk, desk_take_line(&desk->session.desk, line.text, line.len), NULL);
}

static int watch_fd(const struct terminal_desk *desk)
{
	return loader_fd(desk->session.context->loader);
}

static void take_scan(struct terminal_desk *desk)
{
	const struct pubscan_event *scan = session_take_scan(&desk->session);

	if (scan)
		check_result(desk, desk_take_scan(&desk->session.desk, scan), scan);
}

static void follow_feed(struct terminal_desk *desk)
{
	int r = 0;

	message_error(_(
		"waiting for scans; 'u' and Enter undoes one, '25*' counts a bundle, Ctrl+C ends"));
	while (r >= 0 && r != FEED_INTERRUPTED && desk->status != EXIT_USAGE) {
		r = feed_next(
			desk->session.feed,
			(const int[]){ desk->lines.ended ? -1 : STDIN_FILENO, watch_fd(desk) });
		session_follow_day(&desk->session);
		if (r == FEED_SCAN)
			take_scan(desk);
		else if (r == FEED_INPUT)
			take_input(desk);
		else
			refresh(desk);
	}
	if (r < 0)
		desk->status = EXIT_USAGE;
}

static void follow_input(struct terminal_desk *desk)
{
	if (isatty(STDIN_FILENO))
		message_error(_(
			"scan or type codes; 'u' undoes one, '25*' counts a bundle, Ctrl+D ends"));
	while (!desk->lines.ended && desk->status != EXIT_USAGE) {
		struct pollfd fds[] = { { STDIN_FILENO, POLLIN, 0 },
					{ watch_fd(desk), POLLIN, 0 } };

		if (poll(fds, ARRAY_SIZE(fds), -1) < 0 || fds[0].revents)
			take_input(desk);
		else
			refresh(desk);
	}
}

static void prepare(struct terminal_desk *desk, struct returns_request *request)
{
	desk->session =
		(struct desk_session){ request->path, &request->context, request->side,
				       .desk.listener = { show_change, show_listed, say, desk } };
}

int terminal_desk_run(struct returns_request *request)
{
	struct terminal_desk desk = { 0 };
	bool has_counted_all;

	prepare(&desk, request);
	desk.session.desk.takes_bare_codes = request->from_stdin;
	desk.session.desk.settles_site = true;
	if (session_open(&desk.session, request->after,
			 request->from_stdin ? NULL : &request->feed) < 0)
		desk.status = EXIT_USAGE;
	else
		request_check_neighbours(request, desk.session.desk.tally);
	if (desk.status != EXIT_USAGE)
		(request->from_stdin ? follow_input : follow_feed)(&desk);
	has_counted_all = desk.status != EXIT_USAGE;
	if (has_counted_all && session_await_lists(&desk.session) < 0)
		desk.status = EXIT_USAGE;
	desk_drop_pending(&desk.session.desk);
	session_close(&desk.session, has_counted_all);
	return desk.status;
}

int terminal_desk_type(struct returns_request *request)
{
	struct terminal_desk desk = { 0 };
	struct desk *core = &desk.session.desk;
	char line[256];
	int r;

	snprintf(line, sizeof(line), "%s", request->action);
	for (int i = 0; i < request->n_words; i++)
		snprintf(line + strlen(line), sizeof(line) - strlen(line), " %s",
			 request->words[i]);
	prepare(&desk, request);
	r = tally_open(&core->tally, request->path, TALLY_WRITE, request->side);
	if (r >= 0)
		r = tally_check_open(core->tally);
	if (r >= 0 && request->needs_lists)
		r = sources_recall(core->tally, request->context.settings);
	if (r >= 0 && request->needs_lists)
		desk.status = context_load_lists(&request->context);
	core->options = request->context.options;
	if (r >= 0 && !desk.status)
		r = desk_take_line(core, line, strlen(line));
	session_check(request->path, core->tally, r);
	session_close(&desk.session, true);
	return r < 0 ? EXIT_USAGE : desk.status;
}
