/* SPDX-License-Identifier: MIT */
/* A scan's way from its reader: into the backlog, to clients, and to the virtual keyboard. */
#ifndef DAEMON_PUBLISH_H
#define DAEMON_PUBLISH_H

#include "daemon/backlog/forgetting.h"
#include "daemon/bus/claims.h"
#include "daemon/bus/outbox.h"
#include "daemon/common/config.h"
#include "daemon/rhythms/rhythms.h"
#include "retype.h"

/* Where scans go. It borrows all of it. */
struct publisher {
	struct config *config;
	struct backlog *backlog;
	struct scanner_set *scanners;
	struct claims *claims;
	struct outbox *outbox;
	struct rhythms *rhythms;
	struct retype **retype;
	struct forgetting *forgetting;
	/* Reused for each scan. */
	struct pubscan_event *event;
	/* Its own. While scans are held: the last that need not be sent, and the last daemon's
	 * last. */
	bool holding;
	u64 sent_seq, inherited_seq;
};

/* When this returns, the scan is in the backlog, and this daemon or the next will send it. */
void publish_scan(struct publisher *publisher, struct scanner *scanner,
		  const struct pubscan_record *record, const u8 *raw);

/* Until the lists are there, scans go no further than the backlog. */
void publish_hold(struct publisher *publisher);

/* Ends that. It starts with the signals that the last daemon may not have got to the bus. */
void publish_held(struct publisher *publisher);

#endif
