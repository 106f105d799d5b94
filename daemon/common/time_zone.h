/* SPDX-License-Identifier: MIT */
/* Following the machine's time zone, which localtime_r() does not do, at no cost to a scan. */
#ifndef DAEMON_COMMON_TIME_ZONE_H
#define DAEMON_COMMON_TIME_ZONE_H

#include <systemd/sd-event.h>

/* Starts zeroed. */
struct time_zone {
	/* For the link /etc/localtime, and for the rules that it leads to. */
	sd_event_source *folder, *rules;
};

int time_zone_follow(struct time_zone *zone, sd_event *loop);
void time_zone_stop(struct time_zone *zone);

#endif
