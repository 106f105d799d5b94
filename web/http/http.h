/* SPDX-License-Identifier: MIT */
/* HTTP on loopback: who may ask, how many at once, and the headers of every answer. */
#ifndef WEB_HTTP_HTTP_H
#define WEB_HTTP_HTTP_H

#include <microhttpd.h>

#include "host/common/util.h"
#include "origin.h"
#include "token.h"

#define ORIGINS_MAX 16
#define CONNECTIONS_MAX 128
#define UPLOAD_PATHS "/returns/upload /returns/stock /arrivals/upload /arrivals/stock"
#define UPLOAD_MIB_MAX 8

/**
 * struct request - one that has passed the checks
 * @foreign: it is from a page of an allowed origin that is not our own
 * @body: a file in memory until the request is answered, or -1. Only UPLOAD_PATHS have one
 */
struct request {
	struct http *http;
	struct MHD_Connection *connection;
	const char *method, *path;
	bool foreign;
	int body;
};

/**
 * struct http - starts zeroed, but for the fields before @port
 * @origins: whose pages may ask, besides our own
 * @nonce: lets our own pages have an inline import map
 * @uploads: how many bodies are in memory
 * @peers: the open connections; a stream's has no @since_ns
 */
struct http {
	char token[TOKEN_LEN + 1];
	char origins[ORIGINS_MAX][ORIGIN_SIZE];
	size_t n_origins;
	enum MHD_Result (*route)(void *data, const struct request *request);
	void *data;

	unsigned int port;
	char nonce[TOKEN_LEN + 1];
	struct MHD_Daemon *daemon;
	unsigned int uploads;
	struct peer {
		struct MHD_Connection *connection;
		u64 since_ns;
	} peers[CONNECTIONS_MAX];
};

/* These two are false, having said why. A @port of 0 takes a free one. */
bool http_allow_origin(struct http *http, const char *url);
bool http_start(struct http *http, unsigned int port);
void http_stop(struct http *http);

/* What to wait for before MHD_run(), and for how long at most, or -1. */
int http_fd(const struct http *http);
int http_timeout_ms(const struct http *http);

/* NULL if the address has no such argument. */
const char *request_argument(const struct request *request, const char *name);

int request_socket(const struct request *request);

/* For a request that is answered with a stream, and so is never dropped for its age. */
void request_keep_open(const struct request *request);

/* Each takes over @response, or @body, which may be NULL if memory was short. */
enum MHD_Result request_answer(const struct request *request, unsigned int status, const char *type,
			       struct MHD_Response *response);
enum MHD_Result request_answer_body(const struct request *request, unsigned int status,
				    const char *type, char *body, size_t len);
enum MHD_Result request_answer_text(const struct request *request, unsigned int status,
				    const char *text);

#endif
