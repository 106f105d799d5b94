// SPDX-License-Identifier: MIT
/* libevdev would not do here: it cannot take over a keyboard, nor let go of one without ending it.
 */
#include "virtual_keyboard.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/uinput.h>
#include <sys/ioctl.h>

#include "daemon/common/fdstore.h"
#include "daemon/common/log.h"
#include "host/device/device.h"

#define STORED_NAME FDSTORE_OTHER "keyboard"

static int create_device(int fd)
{
	struct uinput_setup setup = { .id.bustype = BUS_VIRTUAL, .name = RETYPE_KEYBOARD_NAME };

	ioctl(fd, UI_SET_EVBIT, EV_LED);
	ioctl(fd, UI_SET_LEDBIT, LED_CAPSL);
	ioctl(fd, UI_SET_LEDBIT, LED_NUML);
	ioctl(fd, UI_SET_EVBIT, EV_KEY);
	/* udev calls a device a keyboard only if it has every key from Esc on. */
	for (unsigned int code = KEY_ESC; code <= KEY_YEN; code++)
		if (code <= KEY_SPACE || code == KEY_RIGHTALT || code == KEY_NUMLOCK ||
		    desktop_is_character_key(code) || desktop_is_keypad_digit(code))
			ioctl(fd, UI_SET_KEYBIT, code);
	return ioctl(fd, UI_DEV_SETUP, &setup) < 0 || ioctl(fd, UI_DEV_CREATE) < 0 ? -errno : 0;
}

int virtual_keyboard_open(bool *is_new)
{
	int fd = fdstore_take(STORED_NAME), r;

	*is_new = fd < 0;
	if (fd >= 0)
		return fd;
	fd = open("/dev/uinput", O_RDWR | O_NONBLOCK | O_CLOEXEC);
	r = fd < 0 ? -errno : create_device(fd);
	if (r < 0) {
		closep(&fd);
		return r;
	}
	fdstore_add(STORED_NAME, &fd, 1);
	return fd;
}

void virtual_keyboard_type(int fd, struct stroke stroke)
{
	const u16 keys[] = { stroke.level & PUBSCAN_LEVEL_ALTGR ? KEY_RIGHTALT : 0,
			     stroke.level & PUBSCAN_LEVEL_SHIFT ? KEY_LEFTSHIFT : 0, stroke.code };
	struct input_event events[4 * ARRAY_SIZE(keys)];
	size_t count = 0;

	for (size_t step = 0; step < 2 * ARRAY_SIZE(keys); step++) {
		bool down = step < ARRAY_SIZE(keys);
		u16 code = keys[down ? step : 2 * ARRAY_SIZE(keys) - 1 - step];

		if (!code)
			continue;
		events[count++] =
			(struct input_event){ .type = EV_KEY, .code = code, .value = down };
		events[count++] = (struct input_event){ .type = EV_SYN, .code = SYN_REPORT };
	}
	if (write(fd, events, count * sizeof(*events)) < 0)
		log_bug(-errno, "type a key");
}
