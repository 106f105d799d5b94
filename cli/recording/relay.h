/* SPDX-License-Identifier: MIT */
/*
 * evdev holds less than a scan, and writing a recording may wait for the disk. So a thread that
 * does nothing else moves a keyboard's events into a pipe.
 */
#ifndef CLI_RECORDING_RELAY_H
#define CLI_RECORDING_RELAY_H

#include <pthread.h>

#include "host/common/util.h"

/* Starts zeroed. */
struct relay {
	bool running;
	pthread_t thread;
	int device, pipe[2], stop;
};

/* Returns the descriptor to read in place of @device. It has an end once that has gone. */
int relay_start(struct relay *relay, int device);
void relay_stop(struct relay *relay);

#endif
