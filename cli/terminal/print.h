/* SPDX-License-Identifier: MIT */
/* An event as one line, from its tree alone. Neither form flushes. */
#ifndef CLI_TERMINAL_PRINT_H
#define CLI_TERMINAL_PRINT_H

#include <pubscan.h>

#include "client/terminal/json.h"

/* Such as "Lidové noviny · ISSN 0862-5921 · Friday 18 December 2026 · on sale". */
void print_human(FILE *out, const struct pubscan_event *event);

/* Just the issue of an event's root or of a candidate, with no line end; nothing if it has none. */
void print_issue(FILE *out, const struct pubscan_value *record);

static inline void print_event(FILE *out, const struct pubscan_event *event, bool json)
{
	(json ? print_json : print_human)(out, event);
}

#endif
