/* SPDX-License-Identifier: MIT */
/* The earliest time that the machine's clock can truly show, and the file that it is kept in. */
#ifndef HOST_COMMON_CLOCK_FLOOR_H
#define HOST_COMMON_CLOCK_FLOOR_H

#include "util.h"

/* A time before this one cannot be right: it is before pubscan was written, or the last boot. */
time_t clock_floor(void);

/* For the daemon: notes the time, for the next boot. Does nothing without $STATE_DIRECTORY. */
int clock_floor_save(void);

#endif
