/* SPDX-License-Identifier: MIT */
/* A scan's cursor, as a client gives it back: a backlog's id, a dash and a seq. */
#ifndef CLIENT_CURSOR_H
#define CLIENT_CURSOR_H

#include <stdbool.h>
#include <stdint.h>

#include "host/event/bus.h"

/* A seq alone is taken too, and leaves @backlog_id as it is. */
bool cursor_parse(const char *text, char backlog_id[BUS_BACKLOG_ID_LEN + 1], uint64_t *seq);

#endif
