/* SPDX-License-Identifier: MIT */
/* From a record to an event, and from there to clients. */
#ifndef DAEMON_PUBLISH_H
#define DAEMON_PUBLISH_H

#include "backlog.h"
#include "scanner.h"

/* When this returns, the scan is in the backlog and its signal is with the bus. */
void publish_scan(struct scanner *scanner, const struct pubscan_record *record, const u8 *raw);

/* Makes daemon->event the event of a scan, dated by the day on which it was scanned. */
int publish_interpret(struct daemon *daemon, const struct backlog_entry *entry,
		      const struct pubscan_record *record, const u8 *raw);

#endif
