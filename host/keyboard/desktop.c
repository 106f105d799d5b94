// SPDX-License-Identifier: MIT
#include "desktop.h"

#include <errno.h>
#include <linux/input-event-codes.h>
#include <string.h>

#include "host/common/textfile.h"
#include "keymap.h"

#define FILE_MAX (1024 * 1024UL)
/* A layout is a name and perhaps a variant, as in "cz(qwerty)". */
#define LAYOUT_PART_MAX 100
#define LAYOUT_MAX (2 * LAYOUT_PART_MAX + 2)

/* Copies the first of the list in a line NAME="a,b". */
static void take_first(const char *line, const char *name, char value[LAYOUT_PART_MAX])
{
	if (strncmp(line, name, strlen(name)) != 0)
		return;
	line += strlen(name);
	line += strspn(line, "\"'");
	snprintf(value, LAYOUT_PART_MAX, "%.*s", (int)strcspn(line, ",\"' "), line);
}

static bool read_system_layout(const char *path, char layout[LAYOUT_MAX])
{
	char name[LAYOUT_PART_MAX] = "", variant[LAYOUT_PART_MAX] = "", *rest, *line;
	CLEANUP(freep) char *text = NULL;

	if (textfile_read(path, FILE_MAX, &text) < 0)
		return false;
	for (rest = text; (line = textfile_line(&rest));) {
		take_first(line, "XKBLAYOUT=", name);
		take_first(line, "XKBVARIANT=", variant);
	}
	if (*name)
		snprintf(layout, LAYOUT_MAX, *variant ? "%s(%s)" : "%s%s", name, variant);
	return *name;
}

int desktop_load(struct desktop *desktop, const char *layout)
{
	char system[LAYOUT_MAX] = "us";

	if (!*layout)
		layout = system;
	if (layout == system && !read_system_layout("/etc/default/keyboard", system))
		read_system_layout("/etc/vconsole.conf", system);
	TRY(keymap_build(layout, false, desktop->keymaps[0]));
	return keymap_build(layout, true, desktop->keymaps[1]);
}

bool desktop_is_character_key(unsigned int code)
{
	return (code >= KEY_1 && code <= KEY_EQUAL) || (code >= KEY_Q && code <= KEY_RIGHTBRACE) ||
	       (code >= KEY_A && code <= KEY_GRAVE) ||
	       (code >= KEY_BACKSLASH && code <= KEY_SLASH) || code == KEY_SPACE ||
	       code == KEY_102ND || code == KEY_RO || code == KEY_YEN;
}

static const u8 keypad[10] = { KEY_KP0, KEY_KP1, KEY_KP2, KEY_KP3, KEY_KP4,
			       KEY_KP5, KEY_KP6, KEY_KP7, KEY_KP8, KEY_KP9 };

bool desktop_is_keypad_digit(unsigned int code)
{
	return code < PUBSCAN_KEYS && memchr(keypad, (int)code, sizeof(keypad));
}

static u32 next_character(const char **text)
{
	u32 c = (u8) * (*text)++;

	if (c >= 0xc0)
		c &= c >= 0xf0 ? 0x07 : c >= 0xe0 ? 0x0f : 0x1f;
	while (((u8) * *text & 0xc0) == 0x80)
		c = c << 6 | (*(*text)++ & 0x3f);
	return c;
}

static bool find_stroke(const u16 keymap[PUBSCAN_KEYS][PUBSCAN_LEVELS], u32 c, unsigned int n_keys,
			struct stroke *stroke)
{
	if (c == '\n' || c == '\r' || c == '\t') {
		*stroke = (struct stroke){ c == '\t' ? KEY_TAB : KEY_ENTER, 0 };
		return true;
	}
	/* A combining mark in the table is a dead key, which would change the next character. */
	if (!c || (c >= 0x300 && c < 0x370))
		return false;
	/* Level by level, so right Alt is pressed only where it is AltGr and makes a difference. */
	for (stroke->level = 0; stroke->level < PUBSCAN_LEVELS; stroke->level++)
		for (stroke->code = 0; stroke->code < n_keys; stroke->code++)
			if (keymap[stroke->code][stroke->level] == c &&
			    desktop_is_character_key(stroke->code))
				return true;
	return false;
}

ssize_t desktop_strokes(const struct desktop *desktop, bool caps_lock, const char *text,
			struct stroke *strokes, size_t room)
{
	size_t count = 0;

	while (*text) {
		u32 c;

		if (text[0] == '\r' && text[1] == '\n')
			text++;
		if (count == room)
			return -ENOSPC;
		c = next_character(&text);
		/* The keys that every keyboard has come first: a desktop may not map the others. */
		if (!find_stroke(desktop->keymaps[caps_lock], c, KEY_SPACE + 1, &strokes[count]) &&
		    !find_stroke(desktop->keymaps[caps_lock], c, PUBSCAN_KEYS, &strokes[count])) {
			if (c < '0' || c > '9')
				return -EILSEQ;
			strokes[count] = (struct stroke){ keypad[c - '0'], 0 };
		}
		count++;
	}
	return (ssize_t)count;
}
