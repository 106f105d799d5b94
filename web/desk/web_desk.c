// SPDX-License-Identifier: MIT
#include "web_desk.h"

#include <errno.h>
#include <poll.h>

#include "client/terminal/message.h"
#include "core/common/event.h"
#include "desk/legacy/chain.h"
#include "desk/store/copies.h"
#include "desk/counting.h"
#include "desk/store/preferences.h"
#include "host/event/field.h"
#include "host/settings/file.h"

/* After a fault of the tally, the lists or the daemon. */
#define RETRY_NS (2 * NS_PER_S)
/* How often it looks at the clock and the tally. */
#define TEND_MS 500

static void start_reply(struct web_desk *web)
{
	if (web->replies_were_sent) {
		pubscan_event_clear(web->replies);
		pubscan_event_open(web->replies, "replies", PUBSCAN_LIST);
		web->serial++;
	}
	web->replies_were_sent = false;
	web->changed = true;
	pubscan_event_open(web->replies, NULL, PUBSCAN_RECORD);
}

void web_desk_add_line(const struct web_desk *web, struct pubscan_event *event,
		       const struct tally_line *line)
{
	pubscan_event_open(event, NULL, PUBSCAN_RECORD);
	board_add_line(event, line, web->context->options->on);
	pubscan_event_close(event);
}

static void start_changes(struct web_desk *web, int64_t base)
{
	pubscan_event_clear(web->changes);
	pubscan_event_open(web->changes, "changes", PUBSCAN_LIST);
	web->base = base;
}

static void on_moved(void *data, const struct tally_lines *lines)
{
	struct web_desk *web = data;

	for (size_t i = 0; i < lines->count; i++) {
		if (!lines->all[i]->differs)
			continue;
		web_desk_add_line(web, web->changes, lines->all[i]);
		board_move(&web->board, lines->all[i]);
	}
	web->revision++;
	web->changed = true;
}

/* Looks for changes that no moved line has told of. */
static void follow_revision(struct web_desk *web)
{
	const struct desk *desk = &web->session.desk;
	int64_t version = desk->tally ? tally_version(desk->tally) : 0;
	int day = desk->tally ? desk->options->on : 0;

	if (version == web->version && day == web->day)
		return;
	web->version = version;
	web->day = day;
	web->revision++;
	web->changed = true;
	start_changes(web, 0);
	board_clear(&web->board);
}

static int on_changed(void *data, const struct tally_line *line, const struct pubscan_event *scan)
{
	struct web_desk *web = data;

	start_reply(web);
	board_add_line(web->replies, line, web->context->options->on);
	pubscan_event_add_integer(web->replies, "change", line->change);
	pubscan_event_add_integer(web->replies, "is_scanned", scan && field_find(scan, "scanner"));
	pubscan_event_close(web->replies);
	if (scan && field_find(scan, "scanner") && line->change > 0 && !line_is_accepted(line))
		pubscan_client_beep(web->session.feed->client, field_text(scan, "scanner"),
				    "error");
	return 0;
}

static void on_said(void *data, enum desk_voice voice, const char *text)
{
	struct web_desk *web = data;

	start_reply(web);
	event_put(web->replies,
		  voice == DESK_NOTICE	? "notice" :
		  voice == DESK_WARNING ? "warning" :
					  "refusal",
		  text);
	pubscan_event_close(web->replies);
}

/* With a @problem, scans may be left waiting. */
static void stop_session(struct web_desk *web, const char *problem, const char *cause)
{
	snprintf(web->problem, sizeof(web->problem), "%s%s%s", problem, *cause ? ": " : "", cause);
	session_close(&web->session, !*problem);
	web->next_try_ns = *problem ? clock_ns(CLOCK_MONOTONIC) + RETRY_NS : 0;
	web->changed = true;
}

static bool find_tally(struct web_desk *web)
{
	char error[SQL_ERROR_SIZE];

	if (chain_gather(web->first_path, web->path, error) >= 0)
		return true;
	message_error("%s: %s", web->path, error);
	stop_session(web, _("The earlier tallies cannot be gathered into one"), error);
	return false;
}

struct settings *web_desk_read_settings(const struct web_desk *web)
{
	const char *language = context_flag(web->context, FLAG_LANGUAGE);
	struct settings *settings = NULL;

	settings_load(&settings, context_flag(web->context, FLAG_CONFIG), message_problem, NULL);
	if (settings && language)
		snprintf(settings->language, sizeof(settings->language), "%s", language);
	return settings;
}

void web_desk_follow_language(struct web_desk *web, const struct settings *settings)
{
	char path[PATH_MAX];

	if (web->first_path)
		chain_find_last(web->first_path, path);
	web->language = preferences_language(web->first_path ? path : NULL, settings);
	web->changed = true;
	language_use(web->language);
}

static void read_language(struct web_desk *web)
{
	CLEANUP(settings_freep) struct settings *settings = web_desk_read_settings(web);

	if (settings)
		web_desk_follow_language(web, settings);
}

/* Only one that @is_asked_for by a touch takes a scanner that is reserved for a till's page. */
static void start_session(struct web_desk *web, bool is_asked_for)
{
	struct feed_options options = { .session = web->session_bus,
					.waiting = !is_asked_for,
					.is_for_page = true,
					.except = web->others };
	struct tally **tally = &web->session.desk.tally;
	int r;

	if (!find_tally(web))
		return;
	web->session = (struct desk_session){ web->path, web->context, web->side,
					      .desk.listener = { on_changed, NULL, on_said, web,
								 on_moved },
					      .desk.refuses_bad_codes = true };
	web->replies_were_sent = true;
	web->day = 0;
	r = session_open(&web->session, NULL, &options);
	if (r == -EBADMSG)
		stop_session(web, _("A list cannot be read. 'pubscan doctor' says which."), "");
	else if (r < 0 && (!*tally || *tally_error(*tally)))
		stop_session(web, _("The tally cannot be used"), tally_error(*tally));
	else if (r < 0)
		stop_session(web, _("The scanner service does not answer."), "");
	else
		*web->problem = '\0';
	web->changed = true;
}

/* After a failure the scanners are let go, so that no more scans wait unseen. */
static bool check_result(struct web_desk *web, int result)
{
	if (result >= 0)
		return true;
	session_check(web->path, web->session.desk.tally, result);
	on_said(web, DESK_REFUSAL,
		result == -EROFS ?
			_("not counted: the tally was closed just now, so scan it again") :
			_("not counted yet; a scan is counted when the desk works again, so do not repeat it"));
	stop_session(web, result == -EROFS ? "" : _("The tally cannot be written"),
		     result == -EROFS ? "" : tally_error(web->session.desk.tally));
	return false;
}

int web_desk_prepare(struct web_desk *web)
{
	web->language = language_current();
	read_language(web);
	/* So that a page can tell this server's replies from the last one's. */
	web->serial = (int64_t)(clock_ns(CLOCK_REALTIME) / 1000);
	web->revision = web->serial;
	TRY(pubscan_event_new(&web->changes));
	start_changes(web, 0);
	return pubscan_event_new(&web->replies) ?: pubscan_event_new(&web->scratch);
}

static void add_tally(struct web_desk *web, struct tally *tally, struct pubscan_event *event)
{
	const struct pubscan_options *options = web->context->options;

	pubscan_event_add_integer(event, "is_library",
				  web->side && site_is_library(tally, options));
	pubscan_event_add_integer(event, "asks_for_site", web->side && !tally->site);
	pubscan_event_add_integer(event, "last_note", notes_last(tally));
	pubscan_event_add_integer(event, "last_scan", copies_find_last(tally));
	pubscan_event_add_integer(event, "can_put_back", counting_can_put_back(tally) > 0);
	pubscan_event_add_integer(event, "can_unmark", web->session.desk.none_left.count > 0);
	if (!web->board.is_read)
		session_check(web->path, tally, board_read(&web->board, tally, options->on));
	board_add_drafts(&web->board, web->side, event);
}

/* One that is unplugged just now stays among them. */
static void note_others(struct web_desk *web, const struct pubscan_event *status)
{
	pubscan_value_foreach(scanner, field_find(status, "scanners")) {
		char listed[DESK_OTHERS_SIZE + 1], word[DESK_OTHERS_SIZE];

		snprintf(listed, sizeof(listed), ",%s", web->others);
		snprintf(word, sizeof(word), ",%s,", record_text(scanner, "id"));
		if (strcmp(record_text(scanner, "state"), "claimed") == 0 &&
		    *record_text(scanner, "refusal") && !strstr(listed, word) &&
		    strlen(web->others) + strlen(word) <= sizeof(web->others))
			memcpy(web->others + strlen(web->others), word + 1, strlen(word));
	}
}

void web_desk_remember_others(struct web_desk *web, const char *others)
{
	if (!web->session.feed && !*web->others)
		snprintf(web->others, sizeof(web->others), "%s", others);
}

static const char *describe_problem(const struct web_desk *web)
{
	const struct feed *feed = web->session.feed;

	if (!feed || !feed_is_shut_out(feed->status))
		return web->problem;
	if (*web->others)
		return _("Another program has the scanner, or had it last.");
	return _("Another program has the scanner, or it cannot be read.");
}

static void tell_pages(struct web_desk *web)
{
	const struct desk *desk = &web->session.desk;
	const struct pubscan_deliveries *deliveries = web->context->lists.deliveries;
	struct pubscan_event *event = web->scratch;
	struct feed *feed = web->session.feed;

	if (web->is_turning)
		return;
	follow_revision(web);
	if (feed)
		note_others(web, feed->status);
	pubscan_event_clear(event);
	event_put(event, "tally", basename(web->path));
	event_put(event, "side", side_name(web->side));
	if (desk->tally)
		add_tally(web, desk->tally, event);
	event_put_day(event, "today", web->context->options->on);
	event_put(event, "language", language_current()->code);
	pubscan_event_add_integer(event, "unread_notes",
				  deliveries ? field_number(deliveries->layout, "bad_files") : 0);
	event_put(event, "problem", describe_problem(web));
	pubscan_event_add_integer(event, "next_quantity", desk->tally ? desk->next_quantity : 0);
	pubscan_event_add_integer(event, "serial", web->serial);
	event_copy_fields(event, pubscan_event_root(web->replies));
	pubscan_event_add_integer(event, "revision", web->revision);
	pubscan_event_add_integer(event, "base", web->base);
	event_copy_fields(event, pubscan_event_root(web->changes));
	start_changes(web, web->revision);
	if (feed) {
		feed_add_state(event, feed->status, feed->has_missed);
		feed->has_changed = feed->has_missed = false;
	}
	event_put(event, "others", web->others);
	if (web->audience == DESK_SEEN && web->unseen[web->side]) {
		pubscan_event_add_integer(event, "unseen", web->unseen[web->side]);
		web->unseen[web->side] = 0;
	}
	web->tell(web->data, event);
	web->changed = false;
}

static void tell_of_strays(struct web_desk *web, struct feed *feed)
{
	unsigned int count = feed->n_strays;
	char text[SESSION_TEXT_SIZE];

	feed->n_strays = 0;
	if (!count || web->audience != DESK_SEEN)
		return;
	snprintf(text, sizeof(text),
		 plural("not counted: %u scan came before the desk had the scanner",
			"not counted: %u scans came before the desk had the scanner", count),
		 count);
	web->replies_were_sent = true;
	on_said(web, DESK_REFUSAL, text);
	tell_pages(web);
}

static void count_scans(struct web_desk *web, struct feed *feed)
{
	while (web->session.desk.tally) {
		bool has_scan = feed_poll(feed);
		const struct pubscan_event *scan = session_take_scan(&web->session);

		tell_of_strays(web, feed);
		if (!has_scan)
			break;
		if (!scan)
			continue;
		web->unseen[web->side] += web->audience != DESK_SEEN;
		web->replies_were_sent = true;
		check_result(web, desk_take_scan(&web->session.desk, scan));
		if (web->changed)
			tell_pages(web);
	}
}

static void run_session(struct web_desk *web, bool closing)
{
	struct desk_session *session = &web->session;

	session_follow_day(session);
	count_scans(web, session->feed);
	web->replies_were_sent = true;
	if (session->desk.tally)
		check_result(web,
			     closing ? session_await_lists(session) : session_try_lists(session));
	/* Looking out for a scan may have read one from the bus. */
	if (web->changed)
		tell_pages(web);
	count_scans(web, session->feed);
	web->changed |= web->session.feed && web->session.feed->has_changed;
	follow_revision(web);
}

static void follow_audience(struct web_desk *web, enum desk_audience audience)
{
	unsigned int seconds = audience == DESK_LEFT ? PAGE_RELOAD_S : 0;
	struct feed *feed = web->session.feed;

	if (audience == web->audience)
		return;
	web->audience = audience;
	if (audience == DESK_SEEN)
		read_language(web);
	web->close_ns = clock_ns(CLOCK_MONOTONIC) + seconds * NS_PER_S;
	if (feed && audience == DESK_SEEN)
		pubscan_client_claim(feed->client);
	else if (feed)
		pubscan_client_release(feed->client, seconds);
}

/* Returns once each scan under the claims has been counted, or the daemon is away. */
static void let_go(struct web_desk *web)
{
	struct feed *feed = web->session.feed;
	struct pollfd fd = { pubscan_client_fd(feed->client), POLLIN, 0 };

	pubscan_client_release(feed->client, 0);
	feed->is_claiming = true;
	for (;;) {
		count_scans(web, feed);
		if (!web->session.feed || feed->error || !feed->is_claiming ||
		    !feed_has_daemon(feed->status))
			return;
		poll(&fd, 1, -1);
	}
}

static void close_session(struct web_desk *web)
{
	let_go(web);
	if (web->session.desk.tally)
		run_session(web, true);
	stop_session(web, "", "");
	/* Unless they are a scan's, they may speak of a quantity that has gone with the session. */
	if (!web->unseen[web->side] || web->is_turning)
		pubscan_event_clear(web->replies);
}

void web_desk_take_scanners(struct web_desk *web)
{
	close_session(web);
	*web->others = '\0';
	start_session(web, true);
	tell_pages(web);
}

void web_desk_pump(struct web_desk *web, enum desk_audience audience, enum tally_side side)
{
	language_use(web->language);
	web->is_turning = side != web->side;
	if (web->is_turning && web->session.desk.tally)
		close_session(web);
	web->is_turning = false;
	web->side = side;
	follow_audience(web, audience);
	if (!*web->path)
		find_tally(web);
	if (!web->session.desk.tally)
		context_take_lists(web->context, false);
	if (audience == DESK_SEEN && !web->session.desk.tally && !ms_until(web->next_try_ns))
		start_session(web, false);
	if (web->session.desk.tally && audience != DESK_SEEN && !ms_until(web->close_ns))
		close_session(web);
	else if (web->session.desk.tally)
		run_session(web, false);
	/* A page that is opened anew is a person's wish. One that comes back remembers. */
	if (!web->session.desk.tally && audience != DESK_SEEN)
		*web->others = '\0';
	if (web->changed)
		tell_pages(web);
}

void web_desk_wait(const struct web_desk *web, int fd)
{
	const struct loader *loader = web->context->loader;
	const struct feed *feed = web->session.feed;
	struct pollfd fds[] = { { fd, POLLIN, 0 },
				{ loader ? loader_fd(loader) : -1, POLLIN, 0 },
				{ feed ? pubscan_client_fd(feed->client) : -1, POLLIN, 0 } };

	poll(fds, ARRAY_SIZE(fds), feed || web->audience == DESK_SEEN ? TEND_MS : -1);
}

static bool finish_command(struct web_desk *web, int result)
{
	bool done = check_result(web, result);

	/* Before its answer, and before a scan can replace what it has brought. */
	tell_pages(web);
	return done;
}

bool web_desk_command(struct web_desk *web, const char *line)
{
	web->replies_were_sent = true;
	return finish_command(web, desk_take_line(&web->session.desk, line, strlen(line)));
}

bool web_desk_touch(struct web_desk *web, const struct touch *touch)
{
	web->replies_were_sent = true;
	return finish_command(web, desk_take_touch(&web->session.desk, touch));
}

struct reply web_desk_no_settings(void)
{
	return reply_text(MHD_HTTP_INTERNAL_SERVER_ERROR,
			  _("The settings cannot be read. 'pubscan doctor' says why."));
}

bool web_desk_send(struct web_desk *web, const struct settings *settings, const char *supplier,
		   struct sending *sending)
{
	struct tally *tally = web->session.desk.tally;
	char text[SESSION_TEXT_SIZE];
	struct note_request request;

	web->replies_were_sent = true;
	web->session.desk.none_left = (struct shelf_marks){ 0 };
	/* A delivery note that was saved just now has a say in what is sent. */
	if (session_await_lists(&web->session) < 0)
		return false;
	request = session_note_request(web->context, supplier);
	request.settings = settings;
	if (session_check(web->path, tally, send_notes(tally, &request, sending)) < 0)
		return false;
	if (sending->notes.count)
		snprintf(text, sizeof(text), _("number %lld is made"),
			 (long long)sending->notes.all->number);
	if (!sending->is_stopped)
		on_said(web, DESK_NOTICE,
			sending->notes.count ? text :
			web->side	     ? _("nothing is short, so no claim was made") :
					       _("nothing is due, so no returns note was made"));
	tell_pages(web);
	return true;
}

void web_desk_finish(struct web_desk *web)
{
	if (web->session.feed)
		pubscan_client_release(web->session.feed->client, SERVER_RESTART_S);
	session_close(&web->session, true);
	board_clear(&web->board);
	pubscan_event_free(web->replies);
	pubscan_event_free(web->changes);
	pubscan_event_free(web->scratch);
}
