// SPDX-License-Identifier: MIT
#include "cursor.h"

#include <stdlib.h>
#include <string.h>

bool cursor_parse(const char *text, char backlog_id[BUS_BACKLOG_ID_LEN + 1], uint64_t *seq)
{
	if (strspn(text, "0123456789abcdef") == BUS_BACKLOG_ID_LEN &&
	    text[BUS_BACKLOG_ID_LEN] == '-') {
		memcpy(backlog_id, text, BUS_BACKLOG_ID_LEN);
		backlog_id[BUS_BACKLOG_ID_LEN] = '\0';
		text += BUS_BACKLOG_ID_LEN + 1;
	}
	*seq = strtoull(text, NULL, 10);
	return *text && !text[strspn(text, "0123456789")] && *seq <= INT64_MAX;
}
