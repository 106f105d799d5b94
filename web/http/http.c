// SPDX-License-Identifier: MIT
#include "http.h"

#include <errno.h>
#include <netinet/in.h>
#include <string.h>
#include <sys/mman.h>
#include <systemd/sd-id128.h>

#include "client/terminal/message.h"
#include "core/common/text.h"

/* Above this many, the oldest connection that has not finished asking makes way for a new one. */
#define CONNECTIONS_KEPT 64
#define IDLE_SECONDS 30
#define REQUEST_BYTES_MAX (32 * 1024UL)
#define UPLOADS_MAX 4

bool http_allow_origin(struct http *http, const char *url)
{
	if (http->n_origins == ORIGINS_MAX ||
	    !origin_normalise(url, http->origins[http->n_origins])) {
		message_error(
			"--origin cannot be '%s'; give up to %d such as https://till.example.org, with no path",
			url, ORIGINS_MAX);
		return false;
	}
	http->n_origins++;
	return true;
}

static const char *header_of(struct MHD_Connection *connection, const char *name)
{
	return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

const char *request_argument(const struct request *request, const char *name)
{
	return MHD_lookup_connection_value(request->connection, MHD_GET_ARGUMENT_KIND, name);
}

static bool is_allowed_origin(const struct http *http, const char *origin)
{
	for (size_t i = 0; i < http->n_origins; i++)
		if (strcmp(http->origins[i], origin) == 0)
			return true;
	return false;
}

enum MHD_Result request_answer(const struct request *request, unsigned int status, const char *type,
			       struct MHD_Response *response)
{
	char policy[256];
	enum MHD_Result result;

	if (!response)
		return MHD_NO;
	snprintf(
		policy, sizeof(policy),
		"default-src 'self'; script-src 'self' 'nonce-%s'; style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none'; frame-ancestors 'self'",
		request->http->nonce);
	MHD_add_response_header(response, "Content-Type", type);
	MHD_add_response_header(response, "Content-Security-Policy", policy);
	MHD_add_response_header(response, "Cache-Control", "no-store");
	MHD_add_response_header(response, "Referrer-Policy", "same-origin");
	MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
	if (request->foreign) {
		MHD_add_response_header(response, "Access-Control-Allow-Origin",
					header_of(request->connection, "Origin"));
		MHD_add_response_header(response, "Access-Control-Allow-Headers", "Last-Event-ID");
		MHD_add_response_header(response, "Access-Control-Allow-Private-Network", "true");
	}
	result = MHD_queue_response(request->connection, status, response);
	MHD_destroy_response(response);
	return result;
}

enum MHD_Result request_answer_body(const struct request *request, unsigned int status,
				    const char *type, char *body, size_t len)
{
	return request_answer(
		request, status, type,
		body ? MHD_create_response_from_buffer(len, body, MHD_RESPMEM_MUST_FREE) : NULL);
}

enum MHD_Result request_answer_text(const struct request *request, unsigned int status,
				    const char *text)
{
	return request_answer(
		request, status, "text/plain; charset=utf-8",
		MHD_create_response_from_buffer(strlen(text), (void *)text, MHD_RESPMEM_MUST_COPY));
}

/* Makes *@state the descriptor that the body goes to, unless it is refused unread. */
static enum MHD_Result start_upload(const struct request *request, void **state)
{
	const char *length = header_of(request->connection, "Content-Length");
	int *fd;

	/* A browser names the origin of every POST. */
	if (request->foreign || !header_of(request->connection, "Origin"))
		return request_answer_text(request, MHD_HTTP_FORBIDDEN,
					   "Only this server's own pages may send a file.\n");
	if (!length || header_of(request->connection, "Transfer-Encoding") ||
	    strtoull(length, NULL, 10) > UPLOAD_MIB_MAX << 20)
		return request_answer_text(request, 413, "The file is too large.\n");
	if (request->http->uploads == UPLOADS_MAX)
		return request_answer_text(request, MHD_HTTP_TOO_MANY_REQUESTS,
					   "Too many files are being sent.\n");
	*state = fd = malloc(sizeof(*fd));
	if (!fd)
		return MHD_NO;
	request->http->uploads++;
	*fd = memfd_create("upload", MFD_CLOEXEC);
	return *fd < 0 ? MHD_NO : MHD_YES;
}

static enum MHD_Result continue_upload(const struct request *request, const char *bytes,
				       size_t *len)
{
	if (!*len)
		return request->http->route(request->http->data, request);
	if (write(request->body, bytes, *len) != (ssize_t)*len)
		return MHD_NO;
	*len = 0;
	return MHD_YES;
}

static void on_request_end(void *data, struct MHD_Connection *connection, void **state,
			   enum MHD_RequestTerminationCode code)
{
	(void)connection, (void)code;
	if (!*state)
		return;
	((struct http *)data)->uploads--;
	closep(*state);
	free(*state);
	*state = NULL;
}

/* All but an upload is answered as soon as the headers are there, and its body is never read. */
static enum MHD_Result on_request(void *data, struct MHD_Connection *connection, const char *path,
				  const char *method, const char *version, const char *body,
				  size_t *body_len, void **state)
{
	struct http *http = data;
	struct request request = { http, connection, method,
				   path, false,	     *state ? *(int *)*state : -1 };
	const char *origin = header_of(connection, "Origin"),
		   *length = header_of(connection, "Content-Length");

	(void)version;
	if (*state)
		return continue_upload(&request, body, body_len);
	if (!origin_is_own_host(header_of(connection, "Host"), http->port))
		return request_answer_text(&request, MHD_HTTP_FORBIDDEN,
					   "Ask for 127.0.0.1 or localhost.\n");
	if (origin &&
	    !(strncmp(origin, "http://", 7) == 0 && origin_is_own_host(origin + 7, http->port))) {
		request.foreign = is_allowed_origin(http, origin);
		if (!request.foreign)
			return request_answer_text(&request, MHD_HTTP_FORBIDDEN,
						   "This origin is not allowed; see --origin.\n");
	}
	if (!token_matches(http->token, request_argument(&request, "token")))
		return request_answer_text(&request, MHD_HTTP_FORBIDDEN,
					   "The address needs the right ?token=.\n");
	if (text_word_in(path, UPLOAD_PATHS) && strcmp(method, "POST") == 0)
		return start_upload(&request, state);
	if (header_of(connection, "Transfer-Encoding") || (length && strcmp(length, "0") != 0))
		return request_answer_text(&request, 413, "This request can have no body.\n");
	if (strcmp(method, "OPTIONS") == 0)
		return request_answer_text(&request, MHD_HTTP_OK, "");
	return http->route(http->data, &request);
}

static int socket_of(struct MHD_Connection *connection)
{
	return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
}

static struct peer *find_peer(struct http *http, const struct MHD_Connection *connection)
{
	for (size_t i = 0; i < CONNECTIONS_MAX; i++)
		if (http->peers[i].connection == connection)
			return &http->peers[i];
	return NULL;
}

int request_socket(const struct request *request)
{
	return socket_of(request->connection);
}

void request_keep_open(const struct request *request)
{
	struct peer *peer = find_peer(request->http, request->connection);

	if (peer)
		peer->since_ns = 0;
}

/* Requests that never end must not keep others out. */
static void drop_oldest(struct http *http)
{
	struct peer *oldest = NULL;
	size_t count = 0;

	for (struct peer *peer = http->peers; peer < http->peers + CONNECTIONS_MAX; peer++) {
		count += peer->since_ns != 0;
		if (peer->since_ns && (!oldest || peer->since_ns < oldest->since_ns))
			oldest = peer;
	}
	if (count <= CONNECTIONS_KEPT || !oldest)
		return;
	shutdown(socket_of(oldest->connection), SHUT_RDWR);
	oldest->since_ns = 0;
}

static void on_connection(void *data, struct MHD_Connection *connection, void **state,
			  enum MHD_ConnectionNotificationCode code)
{
	bool started = code == MHD_CONNECTION_NOTIFY_STARTED;
	struct peer *peer = find_peer(data, started ? NULL : connection);

	(void)state;
	if (peer)
		*peer = started ? (struct peer){ connection, clock_ns(CLOCK_MONOTONIC) } :
				  (struct peer){ 0 };
	if (started)
		drop_oldest(data);
}

static int listen_on_loopback(struct http *http, unsigned int port)
{
	struct sockaddr_in address = { .sin_family = AF_INET,
				       .sin_port = htons(port),
				       .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	int fd = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){ 1 }, sizeof(int)) < 0 ||
	    bind(fd, (struct sockaddr *)&address, sizeof(address)) < 0 ||
	    listen(fd, SOMAXCONN) < 0 ||
	    getsockname(fd, (struct sockaddr *)&address, &(socklen_t){ sizeof(address) }) < 0) {
		message_error("cannot listen on port %u of 127.0.0.1: %s", port, strerror(errno));
		closep(&fd);
		return -1;
	}
	http->port = ntohs(address.sin_port);
	return fd;
}

bool http_start(struct http *http, unsigned int port)
{
	int fd = listen_on_loopback(http, port);
	sd_id128_t random;

	if (fd < 0)
		return false;
	if (sd_id128_randomize(&random) >= 0)
		http->daemon = MHD_start_daemon(
			MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, on_request, http,
			MHD_OPTION_LISTEN_SOCKET, fd, MHD_OPTION_CONNECTION_LIMIT,
			(unsigned int)CONNECTIONS_MAX, MHD_OPTION_CONNECTION_MEMORY_LIMIT,
			(size_t)REQUEST_BYTES_MAX, MHD_OPTION_CONNECTION_TIMEOUT,
			(unsigned int)IDLE_SECONDS, MHD_OPTION_NOTIFY_CONNECTION, on_connection,
			http, MHD_OPTION_NOTIFY_COMPLETED, on_request_end, http, MHD_OPTION_END);
	if (http->daemon)
		sd_id128_to_string(random, http->nonce);
	else
		message_error("cannot start libmicrohttpd");
	return http->daemon;
}

void http_stop(struct http *http)
{
	if (http->daemon)
		MHD_stop_daemon(http->daemon);
}

int http_fd(const struct http *http)
{
	return MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
}

int http_timeout_ms(const struct http *http)
{
	MHD_UNSIGNED_LONG_LONG timeout;

	return MHD_get_timeout(http->daemon, &timeout) == MHD_YES ? (int)timeout : -1;
}
