// SPDX-License-Identifier: MIT
#include "entry_event.h"

#include <errno.h>

#include "core/common/text.h"
#include "host/settings/framing.h"

static char *put_part(char *text, char before, int digits, u64 number)
{
	*text++ = before;
	text_put_number(text, digits, number);
	text[digits] = '\0';
	return text + digits;
}

/* strftime() and snprintf() would be the largest code that a scan runs through. */
static int add_time(struct pubscan_event *event, const struct tm *tm, u64 time_ns)
{
	char text[sizeof("YYYY-MM-DDThh:mm:ss.mmm+hh:mm")], *end = text + 4;

	text_put_number(text, 4, tm->tm_year + 1900);
	end = put_part(end, '-', 2, tm->tm_mon + 1);
	end = put_part(end, '-', 2, tm->tm_mday);
	end = put_part(end, 'T', 2, tm->tm_hour);
	end = put_part(end, ':', 2, tm->tm_min);
	end = put_part(end, ':', 2, tm->tm_sec);
	end = put_part(end, '.', 3, time_ns % NS_PER_S / PUBSCAN_NS_PER_MS);
	end = put_part(end, tm->tm_gmtoff < 0 ? '-' : '+', 2, labs(tm->tm_gmtoff) / 3600);
	put_part(end, ':', 2, labs(tm->tm_gmtoff) / 60 % 60);
	return pubscan_event_add_string(event, "time", text);
}

static int add_cursor(struct pubscan_event *event, const struct backlog_entry *entry)
{
	char cursor[SD_ID128_STRING_MAX + 24];
	int digits = 1;

	for (u64 rest = entry->seq; rest >= 10; rest /= 10)
		digits++;
	sd_id128_to_string(entry->backlog_id, cursor);
	put_part(cursor + SD_ID128_STRING_MAX - 1, '-', digits, entry->seq);
	return pubscan_event_add_string(event, "cursor", cursor);
}

int entry_to_event(struct pubscan_options *options, const struct backlog_entry *entry,
		   const struct pubscan_record *record, const u8 *raw, struct pubscan_event *event)
{
	time_t seconds = (time_t)(record->time_ns / NS_PER_S);
	struct tm tm;

	if (!localtime_r(&seconds, &tm))
		return -EOVERFLOW;
	TRY(pubscan_options_set_date(options, tm.tm_year + 1900, tm.tm_mon + 1, tm.tm_mday));
	TRY(framing_decode(options, record, raw, entry->conversion, event));
	TRY(pubscan_event_add_string(event, "scanner", entry->scanner));
	TRY(pubscan_event_add_integer(event, "seq", (int64_t)entry->seq));
	TRY(add_cursor(event, entry));
	TRY(add_time(event, &tm, record->time_ns));
	if (*entry->purpose)
		TRY(pubscan_event_add_string(event, "purpose", entry->purpose));
	if (entry->flags & ENTRY_CLOCK_UNSET)
		TRY(pubscan_event_warn(event, "clock-unset"));
	if (!record->lost)
		return 0;
	TRY(pubscan_event_add_integer(event, "lost", record->lost));
	return pubscan_event_warn(event, "scans-lost");
}
