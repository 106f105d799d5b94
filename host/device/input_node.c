// SPDX-License-Identifier: MIT
#include "input_node.h"

#include <errno.h>
#include <fcntl.h>

static bool has_key_down(const struct libevdev *evdev)
{
	for (unsigned int code = 0; code < KEY_CNT; code++)
		if (libevdev_get_event_value(evdev, EV_KEY, code))
			return true;
	return false;
}

/* When a grab ends, the console sets the LEDs to its own locks, which are not the desktop's. */
static void restore_leds(struct libevdev *evdev)
{
	for (unsigned int code = 0; code < LED_CNT; code++) {
		bool was_lit = libevdev_get_event_value(evdev, EV_LED, code);

		if (libevdev_has_event_code(evdev, EV_LED, code))
			libevdev_kernel_set_led_value(evdev, code,
						      was_lit ? LIBEVDEV_LED_ON : LIBEVDEV_LED_OFF);
	}
}

/* Only trying a grab tells. With a key down that could keep its release from the desktop. */
static bool is_grabbed(struct libevdev *evdev)
{
	int r;

	if (has_key_down(evdev))
		return false;
	r = libevdev_grab(evdev, LIBEVDEV_GRAB);
	if (r < 0)
		return r == -EBUSY;
	libevdev_grab(evdev, LIBEVDEV_UNGRAB);
	restore_leds(evdev);
	return false;
}

int input_node_ask(const struct device *device, struct input_facts *facts)
{
	CLEANUP(closep) int fd = -1;
	CLEANUP(libevdev_freep) struct libevdev *evdev = NULL;
	const char *name;

	if (device->transport != PUBSCAN_TRANSPORT_KEYBOARD)
		return -ENOTTY;
	fd = open(device->node, O_RDWR | O_NONBLOCK | O_CLOEXEC);
	/* Only the LEDs need writing. */
	if (fd < 0)
		fd = TRY(device_open(device, NULL));
	TRY(libevdev_new_from_fd(fd, &evdev));
	name = libevdev_get_name(evdev);
	snprintf(facts->name, sizeof(facts->name), "%s", *name ? name : "Keyboard");
	device_make_printable(facts->name);
	facts->version = libevdev_get_id_version(evdev);
	facts->grabbed = is_grabbed(evdev);
	return 0;
}
