/* SPDX-License-Identifier: MIT */
/* The earliest time that the machine's clock can truly show, and the file that it is kept in. */
#ifndef HOST_COMMON_CLOCK_FLOOR_H
#define HOST_COMMON_CLOCK_FLOOR_H

#include <limits.h>
#include <systemd/sd-id128.h>

#include "util.h"

/* A time before this one cannot be right: it is before pubscan was written, or an earlier boot. */
time_t clock_floor(void);

/* For the daemon: notes the time, for the next boot. Does nothing without $STATE_DIRECTORY. */
int clock_floor_save(void);

struct clock_doubt {
	char cause[256];
	/* What to do if the clock is wrong, and if it is right. The second may be "". */
	const char *if_wrong;
	char if_right[PATH_MAX + 128];
};

/* Whether the clock is below @floor. Only then is @doubt filled in. */
bool clock_floor_doubt(time_t floor, struct clock_doubt *doubt);

struct clock_reading {
	char boot[SD_ID128_STRING_MAX];
	long long time;
	long long uptime;
};

/* clock_floor() and clock_floor_save(), by a reading in place of the machine's own clock. */
time_t clock_floor_at(const struct clock_reading *now);
int clock_floor_save_at(const struct clock_reading *now);

#endif
