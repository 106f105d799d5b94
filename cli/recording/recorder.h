/* SPDX-License-Identifier: MIT */
/* Writes what a live device sends, in the formats of format.h. */
#ifndef CLI_RECORDING_RECORDER_H
#define CLI_RECORDING_RECORDER_H

#include "host/device/device.h"

/* Starts with the first three set. */
struct recorder {
	FILE *out;
	const struct device *device;
	int fd;
	/* When the first input came, or 0. */
	u64 start_ns;
	unsigned int port_mark;
};

/* -EBUSY for a keyboard that another program has grabbed. */
int recorder_begin(struct recorder *recorder);

/* Records what is waiting. -ENODEV once the device has gone, which is recorded too. */
int recorder_take(struct recorder *recorder);

#endif
