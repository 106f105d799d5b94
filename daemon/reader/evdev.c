// SPDX-License-Identifier: MIT
#include "evdev.h"

#include <errno.h>
#include <stdint.h>
#include <sys/ioctl.h>

/* libevdev_grab() skips the ioctl by a flag of its own, which is wrong for an inherited grab. */
static bool set_grab(const struct evdev *evdev, bool on)
{
	return ioctl(libevdev_get_fd(evdev->device), EVIOCGRAB, (unsigned long)on) == 0;
}

/* evdev's buffer is small, and MSC_SCAN events would take a third of it. */
static int ask_for_keys_only(int fd)
{
	unsigned long types = 1UL << EV_KEY;
	struct input_mask mask = { .codes_size = sizeof(types), .codes_ptr = (uintptr_t)&types };

	return ioctl(fd, EVIOCSMASK, &mask) < 0 ? -errno : 0;
}

int evdev_open(struct evdev *evdev, int fd)
{
	TRY(ask_for_keys_only(fd));
	TRY(libevdev_new_from_fd(fd, &evdev->device));
	/* To learn whether the last daemon left us a grab, end it: only its holder can. */
	evdev->grabbed = set_grab(evdev, false) && set_grab(evdev, true);
	evdev->mute = evdev->grabbed;
	return libevdev_set_clock_id(evdev->device, CLOCK_MONOTONIC);
}

void evdev_close(struct evdev *evdev)
{
	libevdev_free(evdev->device);
}

/* By the events that were read, which may lag behind the device. */
static bool saw_key_down(const struct evdev *evdev)
{
	for (unsigned int code = 0; code < PUBSCAN_KEYS; code++)
		if (libevdev_get_event_value(evdev->device, EV_KEY, code))
			return true;
	return false;
}

int evdev_read(struct evdev *evdev, struct pubscan_stream *stream)
{
	for (;;) {
		struct input_event event;
		int r = TRY(libevdev_next_event(evdev->device, LIBEVDEV_READ_FLAG_NORMAL, &event));

		pubscan_keys_event(&evdev->keys, stream, event.type, event.code, event.value,
				   event.input_event_sec * NS_PER_S +
					   event.input_event_usec * 1000);
		evdev->in_report = event.type != EV_SYN;
		/* The events that make up for an overrun were never sent by the scanner. */
		while (r == LIBEVDEV_READ_STATUS_SYNC)
			r = libevdev_next_event(evdev->device, LIBEVDEV_READ_FLAG_SYNC, &event);
		if (!evdev->in_report && evdev->keys.modifiers && !saw_key_down(evdev))
			pubscan_keys_all_up(&evdev->keys);
	}
}

static bool is_between_scans(const struct evdev *evdev, const struct pubscan_stream *stream)
{
	u8 down[KEY_CNT / 8] = { 0 }, any = 0;

	if (evdev->in_report || pubscan_stream_deadline(stream) ||
	    libevdev_has_event_pending(evdev->device))
		return false;
	ioctl(libevdev_get_fd(evdev->device), EVIOCGKEY(sizeof(down)), down);
	for (size_t i = 0; i < sizeof(down); i++)
		any |= down[i];
	return !any;
}

static void try_grab(struct evdev *evdev, const struct pubscan_stream *stream)
{
	evdev->grabbed = set_grab(evdev, true);
	evdev->foreign_grab = !evdev->grabbed;
	/* If a key came just now, the desktop may have its press, and must get its release. */
	if (evdev->grabbed && !(evdev->mute && is_between_scans(evdev, stream)))
		evdev->grabbed = !set_grab(evdev, false);
}

bool evdev_settle(struct evdev *evdev, const struct pubscan_stream *stream)
{
	if (evdev->mute != evdev->grabbed && is_between_scans(evdev, stream)) {
		if (evdev->mute)
			try_grab(evdev, stream);
		else
			evdev->grabbed = !set_grab(evdev, false);
	}
	return evdev->mute == evdev->grabbed;
}

void evdev_probe(struct evdev *evdev, const struct pubscan_stream *stream)
{
	if (!evdev->grabbed && is_between_scans(evdev, stream))
		try_grab(evdev, stream);
}
