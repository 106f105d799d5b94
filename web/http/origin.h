/* SPDX-License-Identifier: MIT */
/* Origins and hosts, as a browser writes them. */
#ifndef WEB_HTTP_ORIGIN_H
#define WEB_HTTP_ORIGIN_H

#include <stdbool.h>

#define ORIGIN_SIZE 272

/* Writes @url as a browser would send it. False unless it is an HTTP site with no path. */
bool origin_normalise(const char *url, char origin[ORIGIN_SIZE]);

/* Whether @host, which may be NULL, names our own @port. */
bool origin_is_own_host(const char *host, unsigned int port);

#endif
