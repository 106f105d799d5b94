// SPDX-License-Identifier: MIT
#include "retype.h"

#include <errno.h>
#include <linux/input.h>
#include <poll.h>
#include <string.h>
#include <sys/mman.h>

#include "daemon/common/fdstore.h"
#include "daemon/common/log.h"
#include "host/event/field.h"
#include "host/keyboard/template.h"
#include "virtual_keyboard.h"

/* A reader of evdev has room for some ten keystrokes, so a long scan must not come at once. */
#define STROKE_US 4000
#define STROKES_MAX 32768
#define DRAIN_STROKES_MAX 500
#define LED_WAIT_MS 500
/* Nothing tells when a desktop has begun to listen to a new keyboard. It is given this long. */
#define NEW_KEYBOARD_US 1000000

/* systemd keeps this with the keyboard, so the next daemon types on from the same key. */
#define TYPING_NAME FDSTORE_OTHER "typing1"
struct typing {
	bool caps_lock, num_lock;
	/* On CLOCK_MONOTONIC. */
	u64 not_before_us;
	/* Of the last scan that was queued. After a crash the latest are published again. */
	int64_t last_seq;
	size_t next, end;
	struct stroke strokes[STROKES_MAX];
};

struct retype {
	/* The keyboard, or -1. */
	int fd;
	/* Why the last retype_prepare() failed, or 0. */
	int error;
	sd_event_source *timer, *led_io;
	struct desktop desktop;
	struct typing *typing;
};

static bool type_next(struct retype *retype)
{
	struct typing *typing = retype->typing;

	if (typing->next >= typing->end)
		return false;
	virtual_keyboard_type(retype->fd, typing->strokes[typing->next]);
	typing->next++;
	return true;
}

static int schedule_next(struct retype *retype)
{
	u64 soon = clock_ns(CLOCK_MONOTONIC) / 1000 + STROKE_US;
	u64 earliest = retype->typing->not_before_us;

	sd_event_source_set_time(retype->timer, soon > earliest ? soon : earliest);
	return sd_event_source_set_enabled(retype->timer, SD_EVENT_ONESHOT);
}

static int on_timer(sd_event_source *source, uint64_t usec, void *data)
{
	(void)source, (void)usec;
	return type_next(data) ? schedule_next(data) : 0;
}

/* The desktop lights its locks on every keyboard, ours too. */
static void read_leds(struct retype *retype)
{
	struct typing *typing = retype->typing;
	struct input_event event;

	while (read(retype->fd, &event, sizeof(event)) == sizeof(event))
		if (event.type == EV_LED)
			*(event.code == LED_CAPSL ? &typing->caps_lock : &typing->num_lock) =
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
	const struct stroke num_lock = { .code = KEY_NUMLOCK };

	if (retype->typing->num_lock)
		return true;
	virtual_keyboard_type(retype->fd, num_lock);
	poll(&(struct pollfd){ retype->fd, POLLIN, 0 }, 1, LED_WAIT_MS);
	read_leds(retype);
	if (!retype->typing->num_lock)
		virtual_keyboard_type(retype->fd, num_lock);
	return retype->typing->num_lock;
}

static int open_keyboard(struct retype *retype, sd_event *loop, const char *layout)
{
	bool is_new;

	TRY(desktop_load(&retype->desktop, layout));
	if (!retype->typing)
		retype->typing = fdstore_map(TYPING_NAME, sizeof(*retype->typing), NULL);
	if (!retype->typing)
		return -ENOMEM;
	if (!retype->timer)
		TRY(sd_event_add_time(loop, &retype->timer, CLOCK_MONOTONIC, UINT64_MAX, 1,
				      on_timer, retype));
	retype->fd = TRY(virtual_keyboard_open(&is_new));
	if (is_new)
		retype->typing->not_before_us = clock_ns(CLOCK_MONOTONIC) / 1000 + NEW_KEYBOARD_US;
	read_leds(retype);
	TRY(schedule_next(retype));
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
	r = retype->fd >= 0 ? 0 : open_keyboard(retype, loop, layout);
	if (r < 0 && r != retype->error)
		log_error(
			"cannot make the virtual keyboard (%s), so scanners go on typing for themselves",
			strerror(-r));
	retype->error = r;
	return retype->fd >= 0;
}

int retype_scan(struct retype *retype, const char *template, const struct pubscan_event *event)
{
	CLEANUP(freep) char *text = template_expand(template, event, (char[TEMPLATE_MAX]){ 0 });
	int64_t seq = field_number(event, "seq");
	struct typing *typing = retype->typing;
	ssize_t count;

	if (!text)
		return -ENOMEM;
	if (seq <= typing->last_seq)
		return 0;

	if (typing->next >= typing->end || typing->next > STROKES_MAX / 2) {
		typing->end = typing->next < typing->end ? typing->end - typing->next : 0;
		memmove(typing->strokes, typing->strokes + typing->next,
			typing->end * sizeof(*typing->strokes));
		typing->next = 0;
	}
	count = TRY(desktop_strokes(&retype->desktop, typing->caps_lock, text,
				    typing->strokes + typing->end, STROKES_MAX - typing->end));
	for (ssize_t i = 0; i < count; i++)
		if (desktop_is_keypad_digit(typing->strokes[typing->end + i].code) &&
		    !switch_num_lock_on(retype))
			return -EILSEQ;
	typing->end += count;
	typing->last_seq = seq;
	return schedule_next(retype);
}

void retype_reload(struct retype *retype, const char *layout)
{
	if (retype && retype->fd >= 0)
		desktop_load(&retype->desktop, layout);
}

void retype_free(struct retype *retype)
{
	if (!retype)
		return;
	for (int i = 0; retype->fd >= 0 && i < DRAIN_STROKES_MAX && type_next(retype); i++)
		usleep(STROKE_US);
	sd_event_source_disable_unref(retype->timer);
	sd_event_source_disable_unref(retype->led_io);
	if (retype->typing)
		munmap(retype->typing, sizeof(*retype->typing));
	closep(&retype->fd);
	free(retype);
}
