// SPDX-License-Identifier: MIT
#include "origin.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

bool origin_normalise(const char *url, char origin[ORIGIN_SIZE])
{
	size_t scheme = strncasecmp(url, "https://", 8) == 0 ? 8 :
			strncasecmp(url, "http://", 7) == 0  ? 7 :
							       0;
	size_t len = scheme + strcspn(url + scheme, "/?#*@ ");
	const char *usual_port = scheme == 8 ? ":443" : ":80";

	if (!scheme || len == scheme || url[scheme] == ':' || len >= ORIGIN_SIZE ||
	    url[len + (url[len] == '/')])
		return false;
	/* A browser leaves the usual port out. */
	if (strncmp(url + len - strlen(usual_port), usual_port, strlen(usual_port)) == 0)
		len -= strlen(usual_port);
	for (size_t i = 0; i < len; i++)
		origin[i] = (char)tolower((unsigned char)url[i]);
	origin[len] = '\0';
	return true;
}

/* Any other name is one that somebody's DNS has pointed here. */
bool origin_is_own_host(const char *host, unsigned int port)
{
	char ending[16];

	snprintf(ending, sizeof(ending), ":%u", port);
	return host &&
	       (strncmp(host, "127.0.0.1", 9) == 0 || strncasecmp(host, "localhost", 9) == 0) &&
	       (strcmp(host + 9, ending) == 0 || (port == 80 && !host[9]));
}
