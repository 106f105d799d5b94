/* SPDX-License-Identifier: MIT */
/* The server's routes and its loop. */
#ifndef WEB_SERVER_H
#define WEB_SERVER_H

#include "web/desk/thread.h"

/* Starts zeroed, but for the origins, the context, the desk's tally and @session. */
struct server {
	struct http http;
	struct streams streams;
	struct web_desk desk;
	/* NULL without --tally. The desk and the context are that thread's. */
	struct desk_thread *desk_thread;
	struct decode_context context;
	bool session, ending;
};

/* Serves until SIGINT or SIGTERM, and returns the exit status. */
int server_run(struct server *server, unsigned int port);
void server_close(struct server *server);

#endif
