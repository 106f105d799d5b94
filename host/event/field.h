/* SPDX-License-Identifier: MIT */
/* Short ways to an event's fields. */
#ifndef HOST_EVENT_FIELD_H
#define HOST_EVENT_FIELD_H

#include <pubscan.h>
#include <stdbool.h>
#include <string.h>

static inline const struct pubscan_value *field_find(const struct pubscan_event *event,
						     const char *name)
{
	return pubscan_value_find(pubscan_event_root(event), name);
}

/* "" or 0 for a field that is absent. */
static inline const char *field_text(const struct pubscan_event *event, const char *name)
{
	return pubscan_event_string(event, name) ?: "";
}

static inline int64_t field_number(const struct pubscan_event *event, const char *name)
{
	return pubscan_value_integer(field_find(event, name));
}

/* The same for a @record within an event. */
static inline const char *record_text(const struct pubscan_value *record, const char *name)
{
	return pubscan_value_string(pubscan_value_find(record, name)) ?: "";
}

static inline int64_t record_number(const struct pubscan_value *record, const char *name)
{
	return pubscan_value_integer(pubscan_value_find(record, name));
}

static inline bool field_equals(const struct pubscan_event *event, const char *name,
				const char *text)
{
	return strcmp(field_text(event, name), text) == 0;
}

static inline bool field_has_warning(const struct pubscan_event *event, const char *word)
{
	pubscan_value_foreach(warning, field_find(event, "warnings"))
		if (strcmp(pubscan_value_string(warning) ?: "", word) == 0)
			return true;
	return false;
}

/* Whether @event, decoded with no periodicity given, is of a periodical that the list lacks. */
static inline bool field_is_unlisted(const struct pubscan_event *event)
{
	return pubscan_event_string(event, "issue_status") &&
	       !pubscan_event_string(event, "title") && !pubscan_event_string(event, "supplier") &&
	       !pubscan_event_string(event, "periodicity");
}

#endif
