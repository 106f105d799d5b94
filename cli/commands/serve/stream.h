/* SPDX-License-Identifier: MIT */
/* Answers that go on: server-sent events, in bounded memory. */
#ifndef CLI_COMMANDS_SERVE_STREAM_H
#define CLI_COMMANDS_SERVE_STREAM_H

#include <sys/queue.h>

#include "cli/client/feed.h"
#include "core/common/buffer.h"
#include "http.h"

#define STREAMS_MAX 24

/**
 * struct stream - one page that listens
 * @feed: its scans, or NULL if it is a page of the returns desk; closed when the stream ends
 * @claims: its feed claims scanners
 * @wants_state: it is also told of the daemon and the scanners
 * @greeted: it has had its first message
 * @pending: what libmicrohttpd has not taken, from @taken on
 * @full_since_ns: when the page stopped keeping up, or 0
 */
struct stream {
	LIST_ENTRY(stream) link;
	struct feed *feed;
	bool claims, wants_state, greeted;

	struct streams *streams;
	struct MHD_Connection *connection;
	int fd;
	struct buffer pending;
	size_t taken;
	u64 full_since_ns;
	bool suspended, ended;
};

/**
 * struct streams - starts zeroed
 * @stirred: there may be work that no descriptor shows
 * @claimed_ns: when a page last had a claim, or else when the server started
 */
struct streams {
	LIST_HEAD(, stream) list;
	size_t count;
	bool stirred;
	u64 claimed_ns;
};

/* Answers @request with a stream, which takes over @feed. */
enum MHD_Result stream_start(struct streams *streams, const struct request *request,
			     struct feed *feed, bool claims, bool wants_state);

/* Any of the three may be NULL. */
void stream_send(struct stream *stream, const char *name, const char *id,
		 const struct pubscan_event *event);

bool stream_has_room(const struct stream *stream);

/* Ends those whose page has gone or has long stopped reading, or with @all, every one. */
void streams_reap(struct streams *streams, bool all);

/* To be freed; NULL if memory is short. */
char *stream_json(const struct pubscan_event *event, size_t *len);

#endif
