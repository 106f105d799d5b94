/* SPDX-License-Identifier: MIT */
/* Noticing a daemon that has its name and does not answer. It never waits. */
#ifndef CLI_CLIENT_PULSE_H
#define CLI_CLIENT_PULSE_H

#include "calls.h"

/* Starts zeroed. */
struct pulse {
	/* The last call had no answer. sd_bus_process() sets and clears this. */
	bool silent;
	sd_bus_slot *ping;
	u64 next_ns;
};

/* Pings the daemon, unless that was done within a second or is under way. */
void pulse_take(struct pulse *pulse, sd_bus *bus);

/* Before its bus is closed. */
void pulse_stop(struct pulse *pulse);

#endif
