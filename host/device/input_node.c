// SPDX-License-Identifier: MIT
#include "input_node.h"

#include <errno.h>

static bool has_key_down(const struct libevdev *evdev)
{
	for (unsigned int code = 0; code < KEY_CNT; code++)
		if (libevdev_get_event_value(evdev, EV_KEY, code))
			return true;
	return false;
}

/* Only trying a grab tells. With a key down that could keep its release from the desktop. */
static bool is_grabbed(struct libevdev *evdev)
{
	int r = has_key_down(evdev) ? 0 : libevdev_grab(evdev, LIBEVDEV_GRAB);

	libevdev_grab(evdev, LIBEVDEV_UNGRAB);
	return r == -EBUSY;
}

void input_node_facts(struct libevdev *evdev, struct input_facts *facts)
{
	const char *name = libevdev_get_name(evdev);

	snprintf(facts->name, sizeof(facts->name), "%s", *name ? name : "Keyboard");
	device_make_printable(facts->name);
	facts->version = libevdev_get_id_version(evdev);
	facts->grabbed = is_grabbed(evdev);
}

int input_node_ask(const struct device *device, struct input_facts *facts)
{
	CLEANUP(closep) int fd = -1;
	CLEANUP(libevdev_freep) struct libevdev *evdev = NULL;

	if (device->transport != PUBSCAN_TRANSPORT_KEYBOARD)
		return -ENOTTY;
	fd = TRY(device_open(device, NULL));
	TRY(libevdev_new_from_fd(fd, &evdev));
	input_node_facts(evdev, facts);
	return 0;
}
