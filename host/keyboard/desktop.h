/* SPDX-License-Identifier: MIT */
/* Which keys type a text in the desktop's layout. */
#ifndef HOST_KEYBOARD_DESKTOP_H
#define HOST_KEYBOARD_DESKTOP_H

#include <sys/types.h>

#include "core/stream/record.h"
#include "host/common/util.h"

struct stroke {
	u8 code;
	/* PUBSCAN_LEVEL_* */
	u8 level;
};

struct desktop {
	/* Without and with Caps Lock. */
	u16 keymaps[2][PUBSCAN_KEYS][PUBSCAN_LEVELS];
};

/* For an empty @layout, takes the one that the system is set to, else "us". */
int desktop_load(struct desktop *desktop, const char *layout);

/* Whether a key only ever types a character: no keypad, function, editing or modifier key. */
bool desktop_is_character_key(unsigned int code);

/* Whether a key is a keypad digit, which moves the cursor unless Num Lock is on. */
bool desktop_is_keypad_digit(unsigned int code);

/*
 * Returns how many strokes type UTF-8 @text; -EILSEQ if the layout cannot, or -ENOSPC. The keypad
 * is used only where the layout has no other digits, as the Vietnamese has not.
 */
ssize_t desktop_strokes(const struct desktop *desktop, bool caps_lock, const char *text,
			struct stroke *strokes, size_t room);

#endif
