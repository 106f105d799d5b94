// SPDX-License-Identifier: MIT
#include "scans.h"

#include <errno.h>

#include "client/claimer.h"
#include "host/event/field.h"

/* 0 or 1, or -1 for another value. */
static int read_switch(const struct request *request, const char *name)
{
	const char *value = request_argument(request, name) ?: "0";

	return strcmp(value, "1") == 0 ? 1 : strcmp(value, "0") == 0 ? 0 : -1;
}

enum MHD_Result scans_start(struct streams *streams, const struct request *request, bool session)
{
	const char *after =
		MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, "Last-Event-ID") ?:
			request_argument(request, "after");
	int claim = read_switch(request, "claim"), wants_state = read_switch(request, "status");
	int waiting = read_switch(request, "waiting"),
	    heartbeat = read_switch(request, "heartbeat"), r;
	/* The request's texts last as long as its stream. */
	struct feed_options options = { .session = session,
					.embedded = true,
					.patient = true,
					.watchful = heartbeat,
					.claim = claim,
					.linger_s = SERVER_RESTART_S,
					.waiting = waiting,
					.scanner = request_argument(request, "scanner") };
	struct feed *feed = NULL;

	if (claim < 0 || wants_state < 0 || waiting < 0 || heartbeat < 0)
		return request_answer_text(request, MHD_HTTP_BAD_REQUEST,
					   "claim, waiting, status and heartbeat are 0 or 1.\n");
	if (after && *after && !feed_parse_cursor(after, &options))
		return request_answer_text(request, MHD_HTTP_BAD_REQUEST,
					   "Last-Event-ID and after take the cursor of a scan.\n");
	r = feed_open(&feed, &options);
	if (r == -EBUSY)
		return request_answer_text(
			request, MHD_HTTP_CONFLICT,
			"Another program has the scanner, or it cannot be read.\n");
	return r < 0 ? MHD_NO : stream_start(streams, request, feed, wants_state);
}

/* Even before its first scan, a page gets a cursor to resume from. */
static void send_state(struct stream *stream, struct pubscan_event *event)
{
	char cursor[FEED_CURSOR_SIZE];
	const char *id = feed_cursor(stream->feed, cursor) ? cursor : NULL;

	pubscan_event_clear(event);
	feed_add_state(stream->feed, event);
	stream_send(stream, stream->wants_state ? "status" : NULL, id,
		    stream->wants_state ? event : NULL);
}

void scans_pump(struct streams *streams, struct pubscan_event *event)
{
	struct stream *stream;

	LIST_FOREACH(stream, &streams->list, link) {
		if (!stream->feed)
			continue;
		if (!stream->greeted && feed_take_change(stream->feed))
			send_state(stream, event);
		while (stream_has_room(stream) && feed_poll(stream->feed, event))
			stream_send(stream, NULL, field_text(event, "cursor"), event);
		if (stream_has_room(stream) && feed_take_change(stream->feed))
			send_state(stream, event);
		/* Its next request tries again. */
		if (feed_is_shut_out(stream->feed))
			shutdown(stream->fd, SHUT_RDWR);
	}
}
