// SPDX-License-Identifier: MIT
#include "stream.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>

#include "client/feed.h"
#include "client/terminal/json.h"
#include "core/common/text.h"

#define PENDING_MAX 65536
/* Meanwhile the bus holds its scans. A page that is dropped resumes from the backlog. */
#define PATIENCE_NS (5 * NS_PER_S)
#define BEAT_NS NS_PER_S

static void wake_stream(struct stream *stream)
{
	if (stream->suspended)
		MHD_resume_connection(stream->connection);
	stream->suspended = false;
	stream->streams->has_work = true;
}

static void end_stream(struct stream *stream, unsigned int comes_back_s)
{
	if (stream->ended)
		return;
	stream->ended = true;
	LIST_REMOVE(stream, link);
	stream->streams->count--;
	if (stream->client)
		pubscan_client_release(stream->client, comes_back_s);
	pubscan_client_free(stream->client);
	stream->client = NULL;
	wake_stream(stream);
}

static ssize_t on_read(void *data, uint64_t position, char *bytes, size_t size)
{
	struct stream *stream = data;
	size_t len = stream->pending.len - stream->taken;

	(void)position;
	if (stream->ended)
		return MHD_CONTENT_READER_END_WITH_ERROR;
	if (!len) {
		MHD_suspend_connection(stream->connection);
		stream->suspended = true;
		return 0;
	}
	len = len < size ? len : size;
	memcpy(bytes, stream->pending.bytes + stream->taken, len);
	stream->taken += len;
	if (stream->full_since_ns)
		stream->full_since_ns = clock_ns(CLOCK_MONOTONIC);
	if (stream->taken == stream->pending.len) {
		stream->streams->has_work |= stream->full_since_ns != 0;
		stream->taken = stream->pending.len = stream->full_since_ns = 0;
	}
	return (ssize_t)len;
}

static void on_free(void *data)
{
	struct stream *stream = data;

	stream->suspended = false;
	end_stream(stream, PAGE_RELOAD_S);
	free(stream->pending.bytes);
	free(stream);
}

static bool is_on(const struct request *request, const char *name)
{
	return strcmp(request_argument(request, name) ?: "", "1") == 0;
}

struct stream *stream_start(struct streams *streams, const struct request *request,
			    struct pubscan_client *client)
{
	struct stream *stream = malloc(sizeof(*stream));
	struct MHD_Response *response;

	if (!stream) {
		pubscan_client_free(client);
		return NULL;
	}
	*stream = (struct stream){ .client = client,
				   .others = request_argument(request, "others"),
				   .page = request_argument(request, "page"),
				   .is_for_arrivals = text_starts(request->path, "/arrivals/"),
				   .wants_state = is_on(request, "status"),
				   .streams = streams,
				   .connection = request->connection,
				   .fd = request_socket(request) };
	request_keep_open(request);
	if (is_on(request, "heartbeat"))
		stream->beat_ns = clock_ns(CLOCK_MONOTONIC) + BEAT_NS;
	LIST_INSERT_HEAD(&streams->list, stream, link);
	streams->count++;
	streams->has_work = true;
	setsockopt(stream->fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	setsockopt(stream->fd, SOL_SOCKET, SO_SNDBUF, &(int){ PENDING_MAX }, sizeof(int));
	response = MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, 16384, on_read, stream,
						     on_free);
	if (!response)
		on_free(stream);
	return request_answer(request, MHD_HTTP_OK, "text/event-stream", response) == MHD_YES ?
		       stream :
		       NULL;
}

char *stream_json(const struct pubscan_event *event, size_t *len)
{
	char *json = NULL;
	FILE *out = open_memstream(&json, len);

	if (!out)
		return NULL;
	print_json(out, event);
	if (fclose(out) == 0)
		return json;
	free(json);
	return NULL;
}

static int put_field(struct stream *stream, const char *name, const char *value, size_t len)
{
	return buffer_append(&stream->pending, name, strlen(name)) ?:
		       buffer_append(&stream->pending, value, len) ?:
		       buffer_append(&stream->pending, "\n", 1);
}

/* With a @len, a @json of NULL is a failure. */
static void put_message(struct stream *stream, const char *name, const char *id, const char *json,
			size_t len)
{
	/* The page then reconnects, and misses nothing. */
	if ((name && put_field(stream, "event: ", name, strlen(name))) ||
	    (id && put_field(stream, "id: ", id, strlen(id))) ||
	    (len && (!json || put_field(stream, "data: ", json, len - 1))) ||
	    put_field(stream, "", "", 0))
		shutdown(stream->fd, SHUT_RDWR);
	if (!stream_has_room(stream) && !stream->full_since_ns)
		stream->full_since_ns = clock_ns(CLOCK_MONOTONIC);
	wake_stream(stream);
}

void stream_send_json(struct stream *stream, const char *name, const char *id, const char *json,
		      size_t len)
{
	put_message(stream, name, id, json, len ?: 1);
}

void stream_send(struct stream *stream, const char *name, const char *id,
		 const struct pubscan_event *event)
{
	size_t len = 0;
	CLEANUP(freep) char *json = event ? stream_json(event, &len) : NULL;

	put_message(stream, name, id, json, event ? len ?: 1 : 0);
}

void streams_beat(struct streams *streams)
{
	struct stream *stream;

	LIST_FOREACH(stream, &streams->list, link) {
		if (!stream->beat_ns || ms_until(stream->beat_ns) || stream->pending.len)
			continue;
		stream->beat_ns = clock_ns(CLOCK_MONOTONIC) + BEAT_NS;
		put_message(stream, "heartbeat", NULL, NULL, 0);
	}
}

bool stream_has_room(const struct stream *stream)
{
	return stream->pending.len < PENDING_MAX;
}

void streams_reap(struct streams *streams)
{
	for (struct stream *stream = LIST_FIRST(&streams->list), *next; stream; stream = next) {
		/* libmicrohttpd does not watch a connection that it has suspended. */
		struct pollfd socket = { stream->fd, POLLRDHUP, 0 };

		next = LIST_NEXT(stream, link);
		if (poll(&socket, 1, 0) > 0 ||
		    (stream->full_since_ns &&
		     clock_ns(CLOCK_MONOTONIC) - stream->full_since_ns > PATIENCE_NS)) {
			shutdown(stream->fd, SHUT_RDWR);
			end_stream(stream, PAGE_RELOAD_S);
		}
	}
}

void streams_end(struct streams *streams)
{
	for (struct stream *stream; (stream = LIST_FIRST(&streams->list));) {
		shutdown(stream->fd, SHUT_RDWR);
		end_stream(stream, SERVER_RESTART_S);
	}
}
