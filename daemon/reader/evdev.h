/* SPDX-License-Identifier: MIT */
/* A keyboard-mode scanner without the module: reading its key events. */
#ifndef DAEMON_READER_EVDEV_H
#define DAEMON_READER_EVDEV_H

#include <linux/input.h>

#include "core/stream/keys.h"
#include "host/common/util.h"

/* Starts zeroed. */
struct evdev {
	struct pubscan_keys keys;
	/* The last event read did not end a report. */
	bool in_report;
};

int evdev_set_up(int fd);

/* For a device that was just opened: if it is in mid-scan, has @stream drop the rest. */
void evdev_skip_scan_under_way(int fd, struct pubscan_stream *stream);

void evdev_feed(struct evdev *evdev, struct pubscan_stream *stream,
		const struct input_event *events, size_t count);

/* Asking discards the keys that wait on @fd, and nothing marks the gap. */
bool evdev_has_key_down(int fd);

#endif
