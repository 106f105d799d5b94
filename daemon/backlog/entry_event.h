/* SPDX-License-Identifier: MIT */
/* From a stored scan to its event. Signals and GetScans both use this, so they agree. */
#ifndef DAEMON_BACKLOG_ENTRY_EVENT_H
#define DAEMON_BACKLOG_ENTRY_EVENT_H

#include "backlog.h"

/* Replaces @event. It sets the date of @options to the day on which the scan was made. */
int entry_to_event(struct pubscan_options *options, const struct backlog_entry *entry,
		   const struct pubscan_record *record, const u8 *raw, struct pubscan_event *event);

#endif
