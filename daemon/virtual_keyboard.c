// SPDX-License-Identifier: MIT
#include "virtual_keyboard.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <libevdev/libevdev-uinput.h>

#include "daemon/common/fdstore.h"
#include "daemon/common/log.h"
#include "host/device/device.h"

#define STORED_NAME FDSTORE_OTHER "keyboard"
#define UINPUT_FLAGS (O_RDWR | O_NONBLOCK | O_CLOEXEC)

/* libevdev is loaded only to make the keyboard, so that it costs a running daemon no memory. */
struct library {
	void *handle;
	typeof(libevdev_new) *new;
	typeof(libevdev_free) *free;
	typeof(libevdev_set_name) *set_name;
	typeof(libevdev_set_id_bustype) *set_id_bustype;
	typeof(libevdev_enable_event_code) *enable_event_code;
	typeof(libevdev_uinput_create_from_device) *uinput_create_from_device;
	typeof(libevdev_uinput_destroy) *uinput_destroy;
};

#define FIND(lib, name) ((lib)->name = dlsym((lib)->handle, "libevdev_" #name))

static bool load_library(struct library *lib)
{
	lib->handle = dlopen("libevdev.so.2", RTLD_LAZY);
	return lib->handle && FIND(lib, new) && FIND(lib, free) && FIND(lib, set_name) &&
	       FIND(lib, set_id_bustype) && FIND(lib, enable_event_code) &&
	       FIND(lib, uinput_create_from_device) && FIND(lib, uinput_destroy);
}

static void unload_library(const struct library *lib)
{
	if (lib->handle)
		dlclose(lib->handle);
}

static void describe_keyboard(const struct library *lib, struct libevdev *keyboard)
{
	lib->set_name(keyboard, RETYPE_KEYBOARD_NAME);
	lib->set_id_bustype(keyboard, BUS_VIRTUAL);
	lib->enable_event_code(keyboard, EV_LED, LED_CAPSL, NULL);
	lib->enable_event_code(keyboard, EV_LED, LED_NUML, NULL);
	/* udev calls a device a keyboard only if it has every key from Esc on. */
	for (unsigned int code = KEY_ESC; code <= KEY_YEN; code++)
		if (code <= KEY_SPACE || code == KEY_RIGHTALT || code == KEY_NUMLOCK ||
		    desktop_is_character_key(code) || desktop_is_keypad_digit(code))
			lib->enable_event_code(keyboard, EV_KEY, code, NULL);
}

/*
 * libevdev frees its handle only by destroying the device on the descriptor that it was given. So
 * it is lent a copy of @fd, which by then stands for a file with no device.
 */
static int create_from(const struct library *lib, const struct libevdev *keyboard, int fd)
{
	CLEANUP(closep) int blank = -1, lent = -1;
	struct libevdev_uinput *made;
	int r;

	blank = open("/dev/uinput", UINPUT_FLAGS);
	lent = blank < 0 ? -1 : fcntl(fd, F_DUPFD_CLOEXEC, 0);
	if (lent < 0)
		return -errno;
	TRY(lib->uinput_create_from_device(keyboard, lent, &made));
	r = dup3(blank, lent, O_CLOEXEC) < 0 ? -errno : 0;
	lib->uinput_destroy(made);
	return r;
}

static int create_device(int fd)
{
	CLEANUP(unload_library) struct library lib = { 0 };
	struct libevdev *keyboard;
	int r;

	if (!load_library(&lib))
		return -ELIBACC;
	keyboard = lib.new();
	if (!keyboard)
		return -ENOMEM;
	describe_keyboard(&lib, keyboard);
	r = create_from(&lib, keyboard, fd);
	lib.free(keyboard);
	return r;
}

int virtual_keyboard_open(bool *is_new)
{
	int fd = fdstore_take(STORED_NAME), r;

	*is_new = fd < 0;
	if (fd >= 0)
		return fd;
	fd = open("/dev/uinput", UINPUT_FLAGS);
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
