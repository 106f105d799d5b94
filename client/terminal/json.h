/* SPDX-License-Identifier: MIT */
/* An event as one line of JSON. It does not flush. */
#ifndef CLIENT_TERMINAL_JSON_H
#define CLIENT_TERMINAL_JSON_H

#include "host/common/util.h"

void print_json(FILE *out, const struct pubscan_event *event);

/* The same, with the integer fields that @flags names, up to a NULL, as true or false. */
void print_json_with_flags(FILE *out, const struct pubscan_event *event, const char *const *flags);

#endif
