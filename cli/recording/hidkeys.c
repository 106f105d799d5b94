// SPDX-License-Identifier: MIT
#include "hidkeys.h"

#include <linux/input-event-codes.h>

#define PAGE_KEYBOARD 0x07
#define USAGE_ROLL_OVER 0x01
#define USAGE_FIRST_KEY 0x04
#define USAGE_LEFT_CTRL 0xe0

/* By usage, from chapter 10 of the HID Usage Tables. */
/* clang-format off */
static const u8 key_codes[256] = {
	[USAGE_FIRST_KEY] =
	KEY_A, KEY_B, KEY_C, KEY_D, KEY_E, KEY_F, KEY_G, KEY_H, KEY_I, KEY_J, KEY_K, KEY_L, KEY_M,
	KEY_N, KEY_O, KEY_P, KEY_Q, KEY_R, KEY_S, KEY_T, KEY_U, KEY_V, KEY_W, KEY_X, KEY_Y, KEY_Z,
	KEY_1, KEY_2, KEY_3, KEY_4, KEY_5, KEY_6, KEY_7, KEY_8, KEY_9, KEY_0,
	KEY_ENTER, KEY_ESC, KEY_BACKSPACE, KEY_TAB, KEY_SPACE, KEY_MINUS, KEY_EQUAL,
	KEY_LEFTBRACE, KEY_RIGHTBRACE, KEY_BACKSLASH, KEY_BACKSLASH, KEY_SEMICOLON, KEY_APOSTROPHE,
	KEY_GRAVE, KEY_COMMA, KEY_DOT, KEY_SLASH, KEY_CAPSLOCK,
	KEY_F1, KEY_F2, KEY_F3, KEY_F4, KEY_F5, KEY_F6, KEY_F7, KEY_F8, KEY_F9, KEY_F10, KEY_F11,
	KEY_F12, KEY_SYSRQ, KEY_SCROLLLOCK, KEY_PAUSE, KEY_INSERT, KEY_HOME, KEY_PAGEUP, KEY_DELETE,
	KEY_END, KEY_PAGEDOWN, KEY_RIGHT, KEY_LEFT, KEY_DOWN, KEY_UP, KEY_NUMLOCK,
	KEY_KPSLASH, KEY_KPASTERISK, KEY_KPMINUS, KEY_KPPLUS, KEY_KPENTER,
	KEY_KP1, KEY_KP2, KEY_KP3, KEY_KP4, KEY_KP5, KEY_KP6, KEY_KP7, KEY_KP8, KEY_KP9, KEY_KP0,
	KEY_KPDOT, KEY_102ND, KEY_COMPOSE, KEY_POWER, KEY_KPEQUAL,
	[0x87] = KEY_RO, [0x89] = KEY_YEN,
	[USAGE_LEFT_CTRL] =
	KEY_LEFTCTRL, KEY_LEFTSHIFT, KEY_LEFTALT, KEY_LEFTMETA,
	KEY_RIGHTCTRL, KEY_RIGHTSHIFT, KEY_RIGHTALT, KEY_RIGHTMETA,
};
/* clang-format on */

/* The keys that one report holds, in its order. */
struct held {
	bool is[256];
	u8 order[256];
	size_t count;
};

static void keep_field(void *data, const struct pubscan_field *field)
{
	struct hidkeys *hid = data;

	if (!field->output && field->usage >> 16 == PAGE_KEYBOARD && hid->n_fields < HIDKEYS_FIELDS)
		hid->fields[hid->n_fields++] = *field;
}

bool hidkeys_parse(struct hidkeys *hid, const u8 *descriptor, size_t len)
{
	*hid = (struct hidkeys){ 0 };
	return pubscan_descriptor_walk(descriptor, len, keep_field, hid) && hid->n_fields;
}

static void read_field(const struct pubscan_field *field, const u8 *report, size_t len,
		       struct held *held)
{
	for (u32 i = 0; i < field->count; i++) {
		u32 value = pubscan_report_bits(report, len, field->offset + i * field->size,
						field->size);
		u32 usage = (field->usage & 0xffff) + (field->array ? value : i);

		if ((field->array || value) && usage < ARRAY_SIZE(held->is) && !held->is[usage]) {
			held->is[usage] = true;
			held->order[held->count++] = usage;
		}
	}
}

static void set_key(struct hidkeys *hid, struct pubscan_keys *keys, struct pubscan_stream *stream,
		    size_t usage, bool down, u64 now)
{
	if (usage >= USAGE_FIRST_KEY && hid->down[usage] != down)
		pubscan_keys_event(keys, stream, EV_KEY, key_codes[usage] ?: KEY_UNKNOWN, down,
				   now);
	hid->down[usage] = down;
}

void hidkeys_report(struct hidkeys *hid, struct pubscan_keys *keys, struct pubscan_stream *stream,
		    const u8 *report, size_t len, u64 now)
{
	struct held held = { 0 };
	bool has_keys = false;

	for (const struct pubscan_field *field = hid->fields; field < hid->fields + hid->n_fields;
	     field++) {
		size_t skip = field->report_id != 0;

		if (len && (!skip || report[0] == field->report_id)) {
			read_field(field, report + skip, len - skip, &held);
			has_keys = true;
		}
	}
	if (!has_keys || held.is[USAGE_ROLL_OVER])
		return;
	for (size_t usage = 0; usage < ARRAY_SIZE(held.is); usage++)
		if (!held.is[usage])
			set_key(hid, keys, stream, usage, false, now);
	for (size_t i = 0; i < held.count; i++)
		set_key(hid, keys, stream, held.order[i], true, now);
	pubscan_keys_event(keys, stream, EV_SYN, SYN_REPORT, 0, now);
}
