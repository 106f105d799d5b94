/* SPDX-License-Identifier: MIT */
/* Sending the scans' signals, and knowing which of them the bus has taken. */
#ifndef DAEMON_BUS_OUTBOX_H
#define DAEMON_BUS_OUTBOX_H

#include "host/common/util.h"
#include "host/event/bus.h"

/* Starts zeroed. */
struct outbox {
	sd_bus *bus;
	/* The bus has all signals up to this seq. It is in memory that systemd keeps. */
	u64 *confirmed_seq;
	u64 sent_seq, sent_bytes, confirmed_bytes;
	/* The call whose reply confirms all that was sent before it, or NULL. */
	sd_bus_slot *question;
	u64 asked_seq, asked_bytes;
	/* Runs while signals gather for the next question. */
	sd_event_source *timer;
	bool gathering;
};

/* If the last daemon left no mark, all up to @last_seq counts as confirmed. */
int outbox_open(struct outbox *outbox, sd_bus *bus, u64 last_seq);

/*
 * Sends the signal Scanned of the object at @path to the connection @destination, or for NULL to
 * everyone. It waits only if the bus is a megabyte behind, and ends the process if the bus takes
 * nothing more.
 */
int outbox_send(struct outbox *outbox, const char *path, const char *destination,
		const struct pubscan_event *event, u64 seq);

/* Waits until the bus has all signals, so that the next daemon need not repeat any. */
int outbox_flush(struct outbox *outbox);
void outbox_close(struct outbox *outbox);

#endif
