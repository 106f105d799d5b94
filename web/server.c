// SPDX-License-Identifier: MIT
#include "server.h"

#include <poll.h>
#include <signal.h>
#include <string.h>

#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "client/terminal/terminal.h"
#include "core/common/text.h"
#include "assets.h"
#include "scans.h"

static enum MHD_Result route(void *data, const struct request *request)
{
	struct server *server = data;
	const char *path = request->path;
	enum tally_side side = text_starts(path, "/arrivals");
	const char *action = *path && text_starts(path + 1, side_name(side)) ?
				     path + 1 + strlen(side_name(side)) :
				     NULL;
	bool is_desk = action && (!*action || *action == '/');

	/* libmicrohttpd cannot be stopped while it has a stream, or a request for the desk. */
	if (server->ending)
		return MHD_NO;
	if (request->foreign && strcmp(path, "/events") != 0 && strcmp(path, "/pubscan.js") != 0)
		return request_answer_text(request, MHD_HTTP_FORBIDDEN,
					   "Other sites get only /events and /pubscan.js.\n");
	if (is_desk && !server->desk_thread)
		return request_answer_text(
			request, MHD_HTTP_NOT_FOUND,
			"The returns desk needs 'pubscan serve --tally FILE'.\n");
	if (strstr(path, "/events")) {
		/* A page that reloads must not find the scanner claimed by its former self. */
		streams_reap(&server->streams);
		if (server->streams.count >= STREAMS_MAX)
			return request_answer_text(request, MHD_HTTP_SERVICE_UNAVAILABLE,
						   "Too many pages are listening.\n");
	}
	if (is_desk && *action)
		return desk_thread_ask(server->desk_thread, request, side, action);
	if (strcmp(request->method, "GET") != 0)
		return request_answer_text(request, MHD_HTTP_METHOD_NOT_ALLOWED, "Wrong method.\n");
	return strcmp(path, "/events") == 0 ?
		       scans_start(&server->streams, request, server->session) :
		       assets_answer(request, server->desk.language);
}

/* False once a signal says to end. */
static bool wait_for_work(const struct server *server, int interrupt)
{
	struct pollfd fds[3 + 2 * STREAMS_MAX] = { { interrupt, POLLIN, 0 },
						   { http_fd(&server->http), POLLIN, 0 } };
	int timeout = server->streams.has_work ? 0 : http_timeout_ms(&server->http);
	const struct stream *stream;
	size_t count = 2;

	if (server->desk_thread)
		fds[count++] = (struct pollfd){ desk_thread_fd(server->desk_thread), POLLIN, 0 };
	LIST_FOREACH(stream, &server->streams.list, link) {
		fds[count++] = (struct pollfd){ stream->fd, POLLRDHUP, 0 };
		if (stream->client && stream_has_room(stream))
			fds[count++] =
				(struct pollfd){ pubscan_client_fd(stream->client), POLLIN, 0 };
	}
	if (server->streams.count && (timeout < 0 || timeout > STREAMS_TEND_MS))
		timeout = STREAMS_TEND_MS;
	poll(fds, count, timeout);
	return !fds[0].revents;
}

static void serve_until_interrupted(struct server *server, int interrupt)
{
	do {
		server->streams.has_work = false;
		streams_reap(&server->streams);
		scans_pump(&server->streams);
		if (server->desk_thread)
			desk_thread_pump(server->desk_thread);
		streams_beat(&server->streams);
		MHD_run(server->http.daemon);
	} while (wait_for_work(server, interrupt));
	server->ending = true;
	streams_reap(&server->streams);
	if (server->desk_thread)
		desk_thread_stop(server->desk_thread);
	streams_end(&server->streams);
	MHD_run(server->http.daemon);
}

int server_run(struct server *server, unsigned int port)
{
	CLEANUP(closep) int interrupt = terminal_catch_interrupt();
	int r;

	server->http.route = route;
	server->http.data = server;
	server->desk.context = &server->context;
	server->desk.session_bus = server->session;
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	if (!token_load(server->http.token) || !http_start(&server->http, port))
		return EXIT_USAGE;
	printf("http://127.0.0.1:%u/?token=%s\n", server->http.port, server->http.token);
	if (!message_flush())
		return EXIT_USAGE;
	r = web_desk_prepare(&server->desk);
	if (r >= 0 && server->desk.first_path)
		r = desk_thread_start(&server->desk_thread, &server->desk, &server->streams);
	if (r < 0) {
		message_error("cannot start: %s", strerror(-r));
		return EXIT_USAGE;
	}
	serve_until_interrupted(server, interrupt);
	return EXIT_SUCCESS;
}

void server_close(struct server *server)
{
	http_stop(&server->http);
	web_desk_finish(&server->desk);
	context_close(&server->context);
}
