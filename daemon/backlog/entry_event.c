// SPDX-License-Identifier: MIT
#include "entry_event.h"

#include <errno.h>

#include "host/settings/framing.h"
#include "host/settings/lists.h"

static int add_time(struct pubscan_event *event, u64 time_ns)
{
	time_t seconds = (time_t)(time_ns / NS_PER_S);
	char text[64];
	struct tm tm;
	size_t len;

	if (!localtime_r(&seconds, &tm))
		return -EOVERFLOW;
	len = strftime(text, sizeof(text), "%Y-%m-%dT%H:%M:%S", &tm);
	snprintf(text + len, sizeof(text) - len, ".%03llu%c%02ld:%02ld",
		 time_ns % NS_PER_S / PUBSCAN_NS_PER_MS, tm.tm_gmtoff < 0 ? '-' : '+',
		 labs(tm.tm_gmtoff) / 3600, labs(tm.tm_gmtoff) / 60 % 60);
	return pubscan_event_add_string(event, "time", text);
}

static int add_cursor(struct pubscan_event *event, const struct backlog_entry *entry)
{
	char id[SD_ID128_STRING_MAX], cursor[sizeof(id) + 24];

	snprintf(cursor, sizeof(cursor), "%s-%llu", sd_id128_to_string(entry->backlog_id, id),
		 entry->seq);
	return pubscan_event_add_string(event, "cursor", cursor);
}

int entry_to_event(struct pubscan_options *options, const struct backlog_entry *entry,
		   const struct pubscan_record *record, const u8 *raw, struct pubscan_event *event)
{
	TRY(options_set_local_day(options, (time_t)(record->time_ns / NS_PER_S)));
	TRY(framing_decode(options, record, raw, entry->conversion, event));
	TRY(pubscan_event_add_string(event, "scanner", entry->scanner));
	TRY(pubscan_event_add_integer(event, "seq", (int64_t)entry->seq));
	TRY(add_cursor(event, entry));
	TRY(add_time(event, record->time_ns));
	if (*entry->purpose)
		TRY(pubscan_event_add_string(event, "purpose", entry->purpose));
	if (entry->flags & ENTRY_CLOCK_UNSET)
		TRY(pubscan_event_warn(event, "clock-unset"));
	if (!record->lost)
		return 0;
	TRY(pubscan_event_add_integer(event, "lost", record->lost));
	return pubscan_event_warn(event, "scans-lost");
}
