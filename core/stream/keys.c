// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <linux/input-event-codes.h>

#include "keys.h"

/* The bits of pubscan_keys.modifiers, in the order of modifier_keys. */
#define MOD_SHIFT 0x03
#define MOD_CTRL 0x0c
#define MOD_ALT 0x10
#define MOD_ALTGR 0x20

static const u16 modifier_keys[] = {
	KEY_LEFTSHIFT, KEY_RIGHTSHIFT, KEY_LEFTCTRL, KEY_RIGHTCTRL, KEY_LEFTALT, KEY_RIGHTALT,
};

/* Keys that mean the same in every country. A scanner's keypad gives digits without Num Lock. */
static const u8 fixed[PUBSCAN_KEYS] = {
	[KEY_KP0] = '0',     [KEY_KP1] = '1',	  [KEY_KP2] = '2',	  [KEY_KP3] = '3',
	[KEY_KP4] = '4',     [KEY_KP5] = '5',	  [KEY_KP6] = '6',	  [KEY_KP7] = '7',
	[KEY_KP8] = '8',     [KEY_KP9] = '9',	  [KEY_KPDOT] = '.',	  [KEY_KPPLUS] = '+',
	[KEY_KPMINUS] = '-', [KEY_KPSLASH] = '/', [KEY_KPASTERISK] = '*', [KEY_KPENTER] = '\r',
	[KEY_ENTER] = '\r',  [KEY_TAB] = '\t',	  [KEY_SPACE] = ' ',	  [KEY_ESC] = 0x1b,
};

/* With Ctrl, scanners send these by their place on a US keyboard. GS is the one that matters. */
static const u8 control_places[PUBSCAN_KEYS] = {
	[KEY_2] = '@',		[KEY_LEFTBRACE] = '[', [KEY_BACKSLASH] = '\\',
	[KEY_RIGHTBRACE] = ']', [KEY_6] = '^',	       [KEY_MINUS] = '_',
};

/* What a dead key gives when a space follows it. */
static const struct {
	u16 mark;
	u16 alone;
} accents[] = {
	{ 0x300, '`' }, { 0x301, 0xb4 }, { 0x302, '^' }, { 0x303, '~' }, { 0x308, 0xa8 },
};

static bool keys_is_digit(u8 c)
{
	return pubscan_symbol_digits(&c, 1);
}

static u8 keys_place_of(u16 code)
{
	if (code >= KEY_1 && code <= KEY_0)
		return '0' + (code - KEY_1 + 1) % 10;
	return keys_is_digit(fixed[code]) || code == KEY_SPACE ? fixed[code] : 0;
}

static size_t keys_to_utf8(u16 c, u8 *out)
{
	if (c < 0x80) {
		out[0] = c;
		return 1;
	}
	if (c < 0x800) {
		out[0] = 0xc0 | c >> 6;
		out[1] = 0x80 | (c & 0x3f);
		return 2;
	}
	out[0] = 0xe0 | c >> 12;
	out[1] = 0x80 | (c >> 6 & 0x3f);
	out[2] = 0x80 | (c & 0x3f);
	return 3;
}

static void keys_type_char(struct pubscan_keys *keys, struct pubscan_stream *stream, u16 c,
			   u8 place, u64 now)
{
	u16 mark = keys->dead;
	u8 bytes[6];
	size_t len;

	keys->dead = 0;
	if (c >= 0x300 && c < 0x370) {
		keys->dead = c;
		pubscan_stream_touch(stream, now);
		return;
	}
	for (size_t i = 0; c == ' ' && i < ARRAY_SIZE(accents); i++) {
		if (accents[i].mark == mark) {
			c = accents[i].alone;
			mark = 0;
		}
	}
	len = c ? keys_to_utf8(c, bytes) : 0;
	if (mark && c >= ' ')
		len += keys_to_utf8(mark, bytes + len);
	pubscan_stream_key(stream, bytes, len, place, now);
}

/* An Alt code is a byte of the barcode, so UTF-8 text arrives as it was printed. */
static void keys_end_alt_code(struct pubscan_keys *keys, struct pubscan_stream *stream, u64 now)
{
	u8 byte = keys->alt_code;

	if (keys->alt_digits)
		pubscan_stream_key(stream, &byte, keys->alt_code <= 0xff, 0, now);
	keys->alt_digits = 0;
	keys->alt_code = 0;
}

static void keys_type_control(struct pubscan_stream *stream, u16 code, u64 now)
{
	u16 plain = stream->framing.keymap[code][0];
	u8 name = plain >= 'a' && plain <= 'z' ? plain : control_places[code];
	u8 byte = name & 0x1f;

	pubscan_stream_key(stream, &byte, name != 0, 0, now);
}

static void keys_type_key(struct pubscan_keys *keys, struct pubscan_stream *stream, u16 code,
			  u64 now)
{
	bool ctrl = keys->modifiers & MOD_CTRL, alt = keys->modifiers & MOD_ALT;
	/* Windows takes Ctrl+Alt for AltGr, and some scanners rely on it. */
	unsigned int level =
		(keys->modifiers & MOD_SHIFT ? PUBSCAN_LEVEL_SHIFT : 0) |
		(keys->modifiers & MOD_ALTGR || (ctrl && alt) ? PUBSCAN_LEVEL_ALTGR : 0);

	if (code >= PUBSCAN_KEYS) {
		pubscan_stream_key(stream, NULL, 0, 0, now);
	} else if (alt && !ctrl && keys_is_digit(fixed[code])) {
		pubscan_stream_touch(stream, now);
		keys->alt_code = keys->alt_code * 10 + fixed[code] - '0';
		if (++keys->alt_digits == 4)
			keys_end_alt_code(keys, stream, now);
	} else if (fixed[code]) {
		keys_end_alt_code(keys, stream, now);
		keys_type_char(keys, stream, fixed[code], keys_place_of(code), now);
	} else if (ctrl && !(level & PUBSCAN_LEVEL_ALTGR)) {
		keys_type_control(stream, code, now);
	} else {
		keys_type_char(keys, stream, stream->framing.keymap[code][level],
			       keys_place_of(code), now);
	}
}

static void keys_flush(struct pubscan_keys *keys, struct pubscan_stream *stream, u64 now)
{
	for (size_t i = 0; i < keys->n_queued; i++)
		keys_type_key(keys, stream, keys->queued[i], now);
	keys->n_queued = 0;
	keys->fresh = 0;
}

static u8 keys_modifier_bit(u16 code)
{
	for (size_t i = 0; i < ARRAY_SIZE(modifier_keys); i++)
		if (modifier_keys[i] == code)
			return 1 << i;
	return 0;
}

static void keys_press(struct pubscan_keys *keys, struct pubscan_stream *stream, u16 code, u64 now)
{
	u8 modifier = keys_modifier_bit(code);

	if (modifier) {
		keys->modifiers |= modifier;
		keys->fresh |= modifier;
		pubscan_stream_touch(stream, now);
		return;
	}
	/* Scanners toggle these only to undo the desktop's locks, which do not apply here. */
	if (code == KEY_CAPSLOCK || code == KEY_NUMLOCK || code == KEY_SCROLLLOCK)
		return;
	if (keys->n_queued == PUBSCAN_KEYS_QUEUED)
		keys_flush(keys, stream, now);
	keys->queued[keys->n_queued++] = code;
}

static void keys_release(struct pubscan_keys *keys, struct pubscan_stream *stream, u16 code,
			 u64 now)
{
	u8 modifier = keys_modifier_bit(code);
	bool went_down_here = keys->fresh & modifier;

	/* A key that goes down and up again shows that this is a sequence, not one report. */
	for (size_t i = 0; i < keys->n_queued; i++)
		went_down_here |= keys->queued[i] == code;
	if (went_down_here)
		keys_flush(keys, stream, now);
	keys->modifiers &= ~modifier;
	if (modifier == MOD_ALT)
		keys_end_alt_code(keys, stream, now);
}

void pubscan_keys_event(struct pubscan_keys *keys, struct pubscan_stream *stream, u16 type,
			u16 code, int value, u64 now)
{
	if (type == EV_KEY && value == 1) {
		keys_press(keys, stream, code, now);
	} else if (type == EV_KEY && value == 0) {
		keys_release(keys, stream, code, now);
	} else if (type == EV_SYN && code == SYN_REPORT) {
		keys_flush(keys, stream, now);
	} else if (type == EV_SYN && code == SYN_DROPPED) {
		*keys = (struct pubscan_keys){ 0 };
		/* An overrun bears its own time, by which a scan's start would count as ended. */
		if (stream->frame.open)
			pubscan_stream_error(stream, stream->frame.last_ns);
		pubscan_stream_error(stream, now);
	}
}

void pubscan_keys_all_up(struct pubscan_keys *keys)
{
	*keys = (struct pubscan_keys){ .dead = keys->dead };
}
