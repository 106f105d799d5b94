// SPDX-License-Identifier: MIT
#include "scans.h"

#include <errno.h>

#include "client/feed.h"
#include "host/event/field.h"

static bool is_switch(const struct request *request, const char *name)
{
	const char *value = request_argument(request, name) ?: "0";

	return strcmp(value, "0") == 0 || strcmp(value, "1") == 0;
}

/* Even before its first scan, a page gets a cursor to resume from. */
static void send_status(struct stream *stream, const struct pubscan_event *status)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *state = NULL;

	if (stream->wants_state && pubscan_event_new(&state) >= 0)
		feed_add_state(state, status, field_number(status, "missed"));
	stream_send(stream, state ? "status" : NULL, pubscan_event_string(status, "cursor"), state);
	/* Its next request tries again. */
	if (feed_is_shut_out(status))
		shutdown(stream->fd, SHUT_RDWR);
}

static int make_client(struct pubscan_client **client, const struct request *request, bool session)
{
	const char *after =
		MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, "Last-Event-ID") ?:
			request_argument(request, "after");
	const char *const pairs[][2] = {
		{ "session", session ? "1" : NULL },
		{ "claim", request_argument(request, "claim") },
		{ "waiting", request_argument(request, "waiting") },
		{ "scanner", request_argument(request, "scanner") },
		{ "after", after && *after ? after : NULL },
		{ "linger", SERVER_RESTART_TEXT },
		{ NULL },
	};

	return pubscan_client_new(client, (const char *const *)pairs);
}

enum MHD_Result scans_start(struct streams *streams, const struct request *request, bool session)
{
	const struct pubscan_event *status;
	struct pubscan_client *client;
	struct stream *stream;
	int r;

	if (!is_switch(request, "claim") || !is_switch(request, "waiting") ||
	    !is_switch(request, "status") || !is_switch(request, "heartbeat"))
		return request_answer_text(request, MHD_HTTP_BAD_REQUEST,
					   "claim, waiting, status and heartbeat are 0 or 1.\n");
	r = make_client(&client, request, session);
	if (r == -EINVAL)
		return request_answer_text(request, MHD_HTTP_BAD_REQUEST,
					   "Last-Event-ID and after take the cursor of a scan.\n");
	if (r < 0)
		return MHD_NO;
	r = pubscan_client_dispatch(client, &status);
	if (r <= 0 || feed_is_shut_out(status)) {
		pubscan_client_free(client);
		return r <= 0 ? MHD_NO :
				request_answer_text(
					request, MHD_HTTP_CONFLICT,
					"Another program has the scanner, or it cannot be read.\n");
	}
	stream = stream_start(streams, request, client);
	if (stream)
		send_status(stream, status);
	return stream ? MHD_YES : MHD_NO;
}

void scans_pump(struct streams *streams)
{
	struct stream *stream;

	LIST_FOREACH(stream, &streams->list, link) {
		while (stream->client && stream_has_room(stream)) {
			const struct pubscan_event *event;
			int r = pubscan_client_dispatch(stream->client, &event);

			if (r <= 0)
				break;
			if (r == PUBSCAN_CLIENT_SCAN)
				stream_send(stream, NULL, field_text(event, "cursor"), event);
			else
				send_status(stream, event);
		}
	}
}
