/* SPDX-License-Identifier: MIT */
/* Noticing a daemon that has its name and does not answer. It never waits. */
#ifndef CLIENT_PULSE_H
#define CLIENT_PULSE_H

#include "calls.h"

/* Starts zeroed. */
struct pulse {
	/* A call has had no answer. The next answer to a ping clears this. */
	bool silent;
	sd_bus_slot *ping;
	u64 sent_ns;
};

/*
 * Pings the daemon once a second. Call it only when all that the bus had has been processed, since
 * the answer may be behind a burst of scans. Returns whether the daemon has just fallen silent.
 */
bool pulse_take(struct pulse *pulse, sd_bus *bus);

/* Before its bus is closed. */
void pulse_stop(struct pulse *pulse);

#endif
