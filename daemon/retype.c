// SPDX-License-Identifier: MIT
#include "retype.h"

#include <errno.h>
#include <fcntl.h>
#include <libevdev/libevdev-uinput.h>
#include <poll.h>
#include <string.h>

#include "daemon/common/log.h"
#include "host/device/device.h"
#include "host/keyboard/desktop.h"
#include "host/keyboard/template.h"

/* A reader of evdev has room for some ten keystrokes, so a long scan must not come at once. */
#define STROKE_US 4000
#define STROKES_MAX 32768
#define DRAIN_STROKES_MAX 500
#define LED_WAIT_MS 500

struct retype {
	int fd;
	/* NULL if the keyboard could not be made; error says why. */
	struct libevdev_uinput *keyboard;
	int error;
	sd_event_source *timer, *led_io;
	struct desktop desktop;
	bool caps_lock, num_lock;
	size_t next, end;
	struct stroke strokes[STROKES_MAX];
};

DEFINE_CLEANUP(struct libevdev *, libevdev_free)

static void report_key(const struct retype *retype, unsigned int code, int value)
{
	libevdev_uinput_write_event(retype->keyboard, EV_KEY, code, value);
	libevdev_uinput_write_event(retype->keyboard, EV_SYN, SYN_REPORT, 0);
}

static void tap_key(const struct retype *retype, unsigned int code)
{
	report_key(retype, code, 1);
	report_key(retype, code, 0);
}

static void report_modifiers(const struct retype *retype, unsigned int level, int value)
{
	if (level & PUBSCAN_LEVEL_ALTGR)
		report_key(retype, KEY_RIGHTALT, value);
	if (level & PUBSCAN_LEVEL_SHIFT)
		report_key(retype, KEY_LEFTSHIFT, value);
}

static void type_next(struct retype *retype)
{
	struct stroke stroke = retype->strokes[retype->next++];

	report_modifiers(retype, stroke.level, 1);
	tap_key(retype, stroke.code);
	report_modifiers(retype, stroke.level, 0);
}

static int on_timer(sd_event_source *source, uint64_t usec, void *data)
{
	struct retype *retype = data;

	(void)usec;
	if (retype->next == retype->end)
		return 0;
	type_next(retype);
	sd_event_source_set_time_relative(source, STROKE_US);
	return sd_event_source_set_enabled(source, SD_EVENT_ONESHOT);
}

/* The desktop lights its locks on every keyboard, ours too. */
static void read_leds(struct retype *retype)
{
	struct input_event event;

	while (read(retype->fd, &event, sizeof(event)) == sizeof(event))
		if (event.type == EV_LED)
			*(event.code == LED_CAPSL ? &retype->caps_lock : &retype->num_lock) =
				event.value;
}

static int on_led(sd_event_source *source, int fd, u32 events, void *data)
{
	(void)source, (void)fd, (void)events;
	read_leds(data);
	return 0;
}

/* Keypad digits are typed only once the desktop has shown that they will be digits. */
static bool switch_num_lock_on(struct retype *retype)
{
	if (retype->num_lock)
		return true;
	tap_key(retype, KEY_NUMLOCK);
	poll(&(struct pollfd){ retype->fd, POLLIN, 0 }, 1, LED_WAIT_MS);
	read_leds(retype);
	if (!retype->num_lock)
		tap_key(retype, KEY_NUMLOCK);
	return retype->num_lock;
}

static int create_keyboard(struct retype *retype, sd_event *loop, const char *layout)
{
	CLEANUP(libevdev_freep) struct libevdev *model = libevdev_new();

	if (!model)
		return -ENOMEM;
	libevdev_set_name(model, RETYPE_KEYBOARD_NAME);
	libevdev_set_id_bustype(model, BUS_VIRTUAL);
	libevdev_enable_event_code(model, EV_LED, LED_CAPSL, NULL);
	libevdev_enable_event_code(model, EV_LED, LED_NUML, NULL);
	/* udev calls a device a keyboard only if it has every key from Esc on. */
	for (unsigned int code = KEY_ESC; code <= KEY_YEN; code++)
		if (code <= KEY_SPACE || code == KEY_RIGHTALT || code == KEY_NUMLOCK ||
		    desktop_is_character_key(code) || desktop_is_keypad_digit(code))
			libevdev_enable_event_code(model, EV_KEY, code, NULL);

	TRY(desktop_load(&retype->desktop, layout));
	if (retype->fd < 0)
		retype->fd = open("/dev/uinput", O_RDWR | O_NONBLOCK | O_CLOEXEC);
	if (retype->fd < 0)
		return -errno;
	if (!retype->timer)
		TRY(sd_event_add_time(loop, &retype->timer, CLOCK_MONOTONIC, UINT64_MAX, 1,
				      on_timer, retype));
	TRY(libevdev_uinput_create_from_device(model, retype->fd, &retype->keyboard));
	return sd_event_add_io(loop, &retype->led_io, retype->fd, EPOLLIN, on_led, retype);
}

bool retype_prepare(struct retype **made, sd_event *loop, const char *layout)
{
	struct retype *retype = *made;
	int r;

	if (!retype) {
		retype = calloc(1, sizeof(*retype));
		if (!retype)
			return false;
		retype->fd = -1;
		*made = retype;
	}
	r = retype->keyboard ? 0 : create_keyboard(retype, loop, layout);
	if (r < 0 && r != retype->error)
		log_error(
			"cannot make the virtual keyboard (%s), so scanners go on typing for themselves",
			strerror(-r));
	retype->error = r;
	return retype->keyboard;
}

int retype_scan(struct retype *retype, const char *template, const struct pubscan_event *event)
{
	CLEANUP(freep) char *text = template_expand(template, event);
	ssize_t count;

	if (!text)
		return -ENOMEM;

	retype->end -= retype->next;
	memmove(retype->strokes, retype->strokes + retype->next,
		retype->end * sizeof(*retype->strokes));
	retype->next = 0;
	count = TRY(desktop_strokes(&retype->desktop, retype->caps_lock, text,
				    retype->strokes + retype->end, STROKES_MAX - retype->end));
	for (ssize_t i = 0; i < count; i++)
		if (desktop_is_keypad_digit(retype->strokes[retype->end + i].code) &&
		    !switch_num_lock_on(retype))
			return -EILSEQ;
	retype->end += count;
	sd_event_source_set_time_relative(retype->timer, STROKE_US);
	return sd_event_source_set_enabled(retype->timer, SD_EVENT_ONESHOT);
}

void retype_reload(struct retype *retype, const char *layout)
{
	if (retype && retype->keyboard)
		desktop_load(&retype->desktop, layout);
}

void retype_free(struct retype *retype)
{
	if (!retype)
		return;
	for (int i = 0; i < DRAIN_STROKES_MAX && retype->next < retype->end; i++) {
		type_next(retype);
		usleep(STROKE_US);
	}
	sd_event_source_disable_unref(retype->timer);
	sd_event_source_disable_unref(retype->led_io);
	libevdev_uinput_destroy(retype->keyboard);
	closep(&retype->fd);
	free(retype);
}
