/* SPDX-License-Identifier: MIT */
/* Wipes text scans from the backlog once they are `forget_text_seconds` old. */
#ifndef DAEMON_BACKLOG_FORGETTING_H
#define DAEMON_BACKLOG_FORGETTING_H

#include <systemd/sd-event.h>

#include "daemon/common/config.h"
#include "backlog.h"

/**
 * struct forgetting - borrows the first two
 * @done_seq: no scan up to this one is left to be wiped
 * @is_final: none is too young
 */
struct forgetting {
	const struct config *config;
	struct backlog *backlog;
	struct pubscan_event *event;
	sd_event_source *timer;
	u64 done_seq;
	bool is_due, is_final;
};

int forgetting_open(struct forgetting *forgetting, sd_event *loop, const struct config *config,
		    struct backlog *backlog);
void forgetting_close(struct forgetting *forgetting);

/* Tells it of a scan that was made at @time_ns. It only sets a timer. */
void forgetting_expect(struct forgetting *forgetting, u64 time_ns);

/* Goes through the whole backlog, for settings and lists that are new. */
void forgetting_review(struct forgetting *forgetting);

/* Wipes the young ones too, where no daemon will be there to do so in time. */
void forgetting_finish(struct forgetting *forgetting);

#endif
