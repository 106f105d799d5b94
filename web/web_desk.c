// SPDX-License-Identifier: MIT
#include "web_desk.h"

#include <errno.h>

#include "client/claimer.h"
#include "client/terminal/message.h"
#include "core/common/event.h"
#include "desk/copies.h"
#include "desk/fields.h"
#include "desk/status.h"
#include "host/event/field.h"

/* After a fault of the tally, the lists or the daemon. */
#define RETRY_NS (2 * NS_PER_S)
#define SHUT_OUT "Another program has the scanner, or it cannot be read."

static void start_reply(struct web_desk *web)
{
	if (web->replies_are_old) {
		pubscan_event_clear(web->replies);
		pubscan_event_open(web->replies, "replies", PUBSCAN_LIST);
		web->serial++;
	}
	web->replies_are_old = false;
	web->changed = true;
	pubscan_event_open(web->replies, NULL, PUBSCAN_RECORD);
}

static int on_changed(void *data, const struct tally_line *line, const struct pubscan_event *scan)
{
	struct web_desk *web = data;

	start_reply(web);
	fields_add_line(web->replies, line);
	event_put(web->replies, "reason", status_describe(line->status));
	pubscan_event_add_integer(web->replies, "change", line->change);
	pubscan_event_close(web->replies);
	if (scan && field_find(scan, "scanner") && line->change > 0 &&
	    !line_has_status(line, STATUS_DUE))
		feed_beep(web->station.feed, field_text(scan, "scanner"), "error");
	return 0;
}

/* The page shows the lines all the time. */
static int on_listed(void *data, const struct tally_line *line)
{
	(void)data, (void)line;
	return -ECANCELED;
}

static void on_said(void *data, enum desk_voice voice, const char *text)
{
	struct web_desk *web = data;

	start_reply(web);
	event_put(web->replies, voice == DESK_NOTICE ? "notice" : "refusal", text);
	pubscan_event_close(web->replies);
}

static void name_tally(const struct web_desk *web, unsigned int number, char path[PATH_MAX])
{
	const char *name = basename(web->first_path), *dot = strrchr(name, '.');
	const char *ending = dot > name ? dot : strchr(name, '\0');

	snprintf(path, PATH_MAX, "%.*s%s%.0u%s", (int)(ending - web->first_path), web->first_path,
		 number > 1 ? "-" : "", number > 1 ? number : 0, ending);
}

static bool is_closed(const char *path)
{
	CLEANUP(tally_freep) struct tally *tally = NULL;

	return tally_open(&tally, path, TALLY_READ) >= 0 && *tally->closed;
}

/* A kiosk has no keyboard to name the next tally with. */
static void choose_tally(struct web_desk *web)
{
	unsigned int number = 1;

	do
		name_tally(web, ++number, web->path);
	while (access(web->path, F_OK) == 0);
	name_tally(web, --number, web->path);
	if (is_closed(web->path))
		name_tally(web, ++number, web->path);
	*web->previous = '\0';
	if (number > 1)
		name_tally(web, number - 1, web->previous);
}

static void stop_station(struct web_desk *web, const char *problem, const char *cause)
{
	snprintf(web->problem, sizeof(web->problem), "%s%s", problem, cause);
	if (web->station.feed)
		feed_leave(web->station.feed, 0);
	station_close(&web->station);
	web->next_try_ns = *problem ? clock_ns(CLOCK_MONOTONIC) + RETRY_NS : 0;
	web->changed = true;
}

static void start_station(struct web_desk *web, struct feed *former)
{
	struct feed_options options = { .session = web->session,
					.embedded = true,
					.watchful = true,
					.linger_s = SERVER_RESTART_S,
					.waiting = true,
					.persistent = true };
	struct tally **tally = &web->station.desk.tally;
	int r;

	choose_tally(web);
	web->station = (struct station){ web->path, web->context, former,
					 .desk.listener = { on_changed, on_listed, on_said, web } };
	web->replies_are_old = true;
	r = station_open(&web->station,
			 *web->previous && is_closed(web->previous) ? web->previous : NULL,
			 &options);
	if (r == -EBADMSG)
		stop_station(web, "A list cannot be read. 'pubscan doctor' says which.", "");
	else if (r < 0 && (!*tally || *tally_error(*tally)))
		stop_station(web, "The tally cannot be used: ", tally_error(*tally));
	else if (r < 0)
		stop_station(web, "The scanner service does not answer.", "");
	else
		*web->problem = '\0';
	web->changed = true;
}

/* After a failure the scanners are let go, so that no more scans wait unseen. */
static bool check_result(struct web_desk *web, int result)
{
	if (result >= 0 || result == -ECANCELED)
		return true;
	station_check(web->path, web->station.desk.tally, result);
	on_said(web, DESK_REFUSAL,
		result == -EROFS ?
			"not counted: the tally was closed just now, so scan it again" :
			"not counted yet; a scan is counted when the desk works again, so do not repeat it");
	stop_station(web, result == -EROFS ? "" : "The tally cannot be written: ",
		     result == -EROFS ? "" : tally_error(web->station.desk.tally));
	return false;
}

int web_desk_prepare(struct web_desk *web)
{
	/* So that a page can tell this server's replies from the last one's. */
	web->serial = (int64_t)(clock_ns(CLOCK_REALTIME) / 1000);
	return pubscan_event_new(&web->replies) ?: pubscan_event_new(&web->scratch);
}

static void tell_pages(struct web_desk *web)
{
	const struct desk *desk = &web->station.desk;
	struct pubscan_event *event = web->scratch;
	struct feed *feed = web->station.feed;

	pubscan_event_clear(event);
	event_put(event, "tally", basename(web->path));
	event_put(event, "previous", basename(web->previous));
	event_put(event, "problem", feed && feed_is_shut_out(feed) ? SHUT_OUT : web->problem);
	pubscan_event_add_integer(event, "last_scan",
				  desk->tally ? copies_find_last(desk->tally) : 0);
	pubscan_event_add_integer(event, "next_quantity", desk->tally ? desk->next_quantity : 0);
	pubscan_event_add_integer(event, "serial", web->serial);
	event_copy_fields(event, pubscan_event_root(web->replies));
	if (feed)
		feed_add_state(feed, event);
	web->tell(web->data, event);
	web->changed = false;
}

static void tell_of_strays(struct web_desk *web, struct feed *feed)
{
	unsigned int count = feed_take_strays(feed);
	char text[120];

	if (!count || web->audience != DESK_SEEN)
		return;
	snprintf(text, sizeof(text), "not counted: %u scan%s came before the desk had the scanner",
		 count, count == 1 ? "" : "s");
	web->replies_are_old = true;
	on_said(web, DESK_REFUSAL, text);
	tell_pages(web);
}

static void count_scans(struct web_desk *web, struct feed *feed)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *scan = NULL;

	if (pubscan_event_new(&scan) < 0)
		return;
	while (web->station.desk.tally) {
		bool has_scan = feed_poll(feed, scan);

		tell_of_strays(web, feed);
		if (!has_scan)
			break;
		web->replies_are_old = true;
		check_result(web, desk_take_scan(&web->station.desk, scan));
		if (web->changed)
			tell_pages(web);
	}
}

static void run_station(struct web_desk *web, bool closing)
{
	struct station *station = &web->station;

	station_follow_day(station);
	count_scans(web, station->feed);
	web->replies_are_old = true;
	if (station->desk.tally)
		check_result(web,
			     closing ? station_await_lists(station) : station_try_lists(station));
	/* Looking out for a scan may have read one from the bus. */
	if (web->changed)
		tell_pages(web);
	count_scans(web, station->feed);
	web->changed |= web->station.feed && feed_take_change(web->station.feed);
}

static void follow_audience(struct web_desk *web, enum desk_audience audience)
{
	unsigned int seconds = audience == DESK_LEFT ? PAGE_RELOAD_S : 0;
	struct feed *feed = web->station.feed;

	if (audience == web->audience)
		return;
	web->audience = audience;
	web->close_ns = clock_ns(CLOCK_MONOTONIC) + seconds * NS_PER_S;
	if (feed && audience == DESK_SEEN)
		feed_claim_again(feed);
	else if (feed)
		feed_leave(feed, seconds);
}

void web_desk_pump(struct web_desk *web, enum desk_audience audience)
{
	bool closing;

	follow_audience(web, audience);
	closing = audience != DESK_SEEN && web->station.desk.tally && !ms_until(web->close_ns);
	/* Once the daemon has answered this, every scan under the claims is on its way. */
	if (closing)
		feed_leave(web->station.feed, 0);
	if (!web->station.desk.tally)
		context_take_lists(web->context, false);
	if (audience == DESK_SEEN && !web->station.desk.tally && !ms_until(web->next_try_ns))
		start_station(web, NULL);
	if (web->station.desk.tally)
		run_station(web, closing);
	if (closing)
		stop_station(web, "", "");
	if (web->changed)
		tell_pages(web);
}

void web_desk_wait(const struct web_desk *web, int fd)
{
	const struct loader *loader = web->context->loader;
	const struct feed *feed = web->station.feed;
	struct pollfd fds[] = { { fd, POLLIN, 0 },
				{ loader ? loader_fd(loader) : -1, POLLIN, 0 },
				feed ? feed_pollfd(feed) : (struct pollfd){ .fd = -1 } };

	poll(fds, ARRAY_SIZE(fds), feed || web->audience == DESK_SEEN ? FEED_RETRY_MS : -1);
}

bool web_desk_order(struct web_desk *web, const char *line)
{
	bool done;

	web->replies_are_old = true;
	done = check_result(web, desk_take_line(&web->station.desk, line, strlen(line)));
	/* Before its answer, and before a scan can replace what it has brought. */
	tell_pages(web);
	return done;
}

bool web_desk_close_tally(struct web_desk *web)
{
	struct note_request request;
	struct feed *former = web->station.feed;

	web->replies_are_old = true;
	/* A note that was saved just now has a say in what is sent. */
	if (station_await_lists(&web->station) < 0)
		return false;
	request = station_note_request(web->context, NULL);
	if (station_check(web->path, web->station.desk.tally,
			  note_close_tally(web->station.desk.tally, &request)) < 0)
		return false;
	on_said(web, DESK_NOTICE, "the tally is closed, and a new one has begun");
	web->station.feed = NULL;
	stop_station(web, "", "");
	start_station(web, former);
	/* What was scanned while the tally closed goes into the next. */
	feed_leave(former, 0);
	count_scans(web, former);
	feed_close(former);
	return true;
}

void web_desk_finish(struct web_desk *web)
{
	station_close(&web->station);
	pubscan_event_free(web->replies);
	pubscan_event_free(web->scratch);
}
