// SPDX-License-Identifier: MIT
/* The parts of an HTTP request that we read ourselves: a host, an origin and a cursor. */
#include <ctype.h>

#include "client/library/cursor.h"
#include "web/http/origin.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	CLEANUP(freep) char *text = strndup((const char *)data, size);
	char origin[ORIGIN_SIZE];
	struct cursor cursor;

	assert(origin_is_own_host(text, 8977) ==
	       (strcmp(text, "127.0.0.1:8977") == 0 || strcasecmp(text, "localhost:8977") == 0));
	if (origin_normalise(text, origin)) {
		const char *host = strstr(origin, "://") + 3;

		assert(*host && !strpbrk(host, "/*@"));
		assert(strncasecmp(text, origin, strlen(origin)) == 0);
	}
	if (cursor_parse(text, &cursor))
		assert(cursor.seq <= INT64_MAX && isdigit((u8)text[strlen(text) - 1]) &&
		       (*cursor.backlog_id != '\0') == (strchr(text, '-') != NULL));
	return 0;
}
