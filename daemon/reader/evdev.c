// SPDX-License-Identifier: MIT
/* libevdev would not do here: it asks for the keys' state when it opens and after an overrun. */
#include "evdev.h"

#include <errno.h>
#include <poll.h>
#include <stdint.h>
#include <sys/ioctl.h>

/* Most scanners take at most 20 ms a character. */
#define KEY_GAP_MS 30

int evdev_set_up(int fd)
{
	/* evdev's buffer is small, and MSC_SCAN events would take a third of it. */
	unsigned long types = 1UL << EV_KEY;
	struct input_mask mask = { .codes_size = sizeof(types), .codes_ptr = (uintptr_t)&types };

	if (ioctl(fd, EVIOCSMASK, &mask) < 0 ||
	    ioctl(fd, EVIOCSCLOCKID, &(int){ CLOCK_MONOTONIC }) < 0)
		return -errno;
	return 0;
}

bool evdev_has_key_down(int fd)
{
	u8 down[KEY_CNT / 8] = { 0 }, any = 0;

	ioctl(fd, EVIOCGKEY(sizeof(down)), down);
	for (size_t i = 0; i < sizeof(down); i++)
		any |= down[i];
	return any;
}

void evdev_skip_scan_under_way(int fd, struct pubscan_stream *stream)
{
	u64 now = clock_ns(CLOCK_MONOTONIC);

	if (evdev_has_key_down(fd) || poll(&(struct pollfd){ fd, POLLIN, 0 }, 1, KEY_GAP_MS) > 0)
		pubscan_stream_error(stream, now);
}

void evdev_feed(struct evdev *evdev, struct pubscan_stream *stream,
		const struct input_event *events, size_t count)
{
	for (const struct input_event *event = events; event < events + count; event++) {
		pubscan_keys_event(&evdev->keys, stream, event->type, event->code, event->value,
				   event->input_event_sec * NS_PER_S +
					   event->input_event_usec * 1000);
		evdev->in_report = event->type != EV_SYN;
	}
}
