/* SPDX-License-Identifier: MIT */
/* Answers that go on: server-sent events, in bounded memory. */
#ifndef WEB_HTTP_STREAM_H
#define WEB_HTTP_STREAM_H

#include <pubscan/client.h>
#include <sys/queue.h>

#include "core/common/buffer.h"
#include "http.h"

#define STREAMS_MAX 24
/* How often streams_reap() and streams_beat() have to be called while there are any. */
#define STREAMS_TEND_MS 500

/**
 * struct stream - one page that listens
 * @client: its scans, or NULL if it is a page of the desk; freed when the stream ends
 * @wants_state: it is also told of the daemon and the scanners
 * @page: what a desk's page calls itself, or NULL
 * @others: the scanners that such a page knows to be other programs', or NULL
 * @arrival: the number of a desk's page, from 1 on
 * @is_behind: a desk's page has not had the latest state
 * @beat_ns: when it is next told that the server lives, or 0 if it has not asked for that
 * @pending: what libmicrohttpd has not taken, from @taken on
 * @full_since_ns: when the page stopped keeping up, or 0
 */
struct stream {
	LIST_ENTRY(stream) link;
	struct pubscan_client *client;
	bool wants_state;
	const char *page, *others;
	u64 arrival;
	bool is_behind, is_for_arrivals;

	struct streams *streams;
	struct MHD_Connection *connection;
	int fd;
	struct buffer pending;
	size_t taken;
	u64 full_since_ns, beat_ns;
	bool suspended, ended;
};

/**
 * struct streams - starts zeroed
 * @has_work: there may be work that no descriptor shows
 */
struct streams {
	LIST_HEAD(, stream) list;
	size_t count;
	bool has_work;
};

/* Answers @request with a stream, which takes over @client. NULL if it cannot. */
struct stream *stream_start(struct streams *streams, const struct request *request,
			    struct pubscan_client *client);

/* Any of the three may be NULL. */
void stream_send(struct stream *stream, const char *name, const char *id,
		 const struct pubscan_event *event);

/* The same with what stream_json() gave. */
void stream_send_json(struct stream *stream, const char *name, const char *id, const char *json,
		      size_t len);

bool stream_has_room(const struct stream *stream);

/* Ends those whose page has gone or has long stopped reading. Such a page has time to come back. */
void streams_reap(struct streams *streams);

/* For a server that ends. Their claims linger. */
void streams_end(struct streams *streams);

/* Sends the heartbeats that are due. */
void streams_beat(struct streams *streams);

/* To be freed; NULL if memory is short. */
char *stream_json(const struct pubscan_event *event, size_t *len);

#endif
