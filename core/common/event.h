/* SPDX-License-Identifier: MIT */
/* What the library needs of an event beyond the public header. */
#ifndef CORE_COMMON_EVENT_H
#define CORE_COMMON_EVENT_H

#include <pubscan.h>

/* Adds a field whose @name is a literal, unless @text is NULL or "". */
void event_put(struct pubscan_event *event, const char *name, const char *text);

void event_put_day(struct pubscan_event *event, const char *name, int day);

/* Adds `raw`, and `raw_hex` where `raw` cannot hold the bytes as they are. */
void event_put_raw(struct pubscan_event *event, const char *bytes, size_t len);

/* Adds all that is in the list or record @from, which is of another event. */
void event_copy_fields(struct pubscan_event *event, const struct pubscan_value *from);

/*
 * Returns the first error since the event was cleared, and empties the event if there was one.
 * Callers check this once, and not each addition.
 */
int event_finish(struct pubscan_event *event);

#endif
