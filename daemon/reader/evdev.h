/* SPDX-License-Identifier: MIT */
/* A keyboard-mode scanner without the module: its key events, and the grab that mutes it. */
#ifndef DAEMON_READER_EVDEV_H
#define DAEMON_READER_EVDEV_H

#include <libevdev/libevdev.h>

#include "core/stream/keys.h"
#include "host/common/util.h"

struct evdev {
	struct libevdev *device;
	struct pubscan_keys keys;
	/* The last event read did not end a report. */
	bool in_report;
	bool mute, grabbed, foreign_grab;
};

int evdev_open(struct evdev *evdev, int fd);
void evdev_close(struct evdev *evdev);

/* Feeds @stream with the events that are waiting. -EAGAIN once there are no more. */
int evdev_read(struct evdev *evdev, struct pubscan_stream *stream);

/* Takes or drops the grab if this is a moment for it. False if that has to be tried again. */
bool evdev_settle(struct evdev *evdev, const struct pubscan_stream *stream);

/* Finds out whether someone else holds a grab, by trying one. */
void evdev_probe(struct evdev *evdev, const struct pubscan_stream *stream);

#endif
