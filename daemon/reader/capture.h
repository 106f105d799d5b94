/* SPDX-License-Identifier: MIT */
/*
 * The thread that reads one device. evdev holds less than a scan, so nothing else may hold this
 * thread up: it never logs, allocates or waits for the bus.
 */
#ifndef DAEMON_READER_CAPTURE_H
#define DAEMON_READER_CAPTURE_H

#include <pthread.h>

#include "assembly.h"

struct capture {
	struct assembly *assembly;
	int device;
	/* An eventfd that the thread writes to when there are scans, drops or a hang-up. */
	int news;
	/* While this is set, any input is news. */
	atomic_bool tell_all;
	/* The device is not read any more. All its scans are in the ring. */
	atomic_bool ended;

	/* An eventfd that makes the thread look again. */
	int nudge;
	/* Guards the assembly, but for the reading end of its ring. */
	pthread_mutex_t lock;
	pthread_t thread;
	bool running;
};

/* @capture must be zeroed. Call capture_stop() even if this fails. */
int capture_start(struct capture *capture, struct assembly *assembly, int device);

/* Leaves the assembly as it is, even in mid-scan. */
void capture_stop(struct capture *capture);

/* Returns once what the device had sent is in the assembly. With @last, reading ends. */
void capture_catch_up(struct capture *capture, bool last);

/* Call it after taking scans from the ring. */
void capture_resume(struct capture *capture);

void capture_set_framing(struct capture *capture, const struct pubscan_framing *framing);
struct pubscan_counters capture_counters(struct capture *capture);
bool capture_is_between_scans(struct capture *capture);

/* Ends reading, but only if no scan is under way. */
bool capture_end_between_scans(struct capture *capture);

#endif
