// SPDX-License-Identifier: MIT
#include "keymap.h"

#include <errno.h>
#include <linux/input-event-codes.h>
#include <string.h>
#include <xkbcommon/xkbcommon.h>

/* XKB numbers keys from 8. */
#define XKB_KEY(code) ((code) + 8)

DEFINE_CLEANUP(struct xkb_context *, xkb_context_unref)
DEFINE_CLEANUP(struct xkb_keymap *, xkb_keymap_unref)
DEFINE_CLEANUP(struct xkb_state *, xkb_state_unref)

static const struct {
	xkb_keysym_t keysym;
	u16 mark;
} dead_keys[] = {
	{ XKB_KEY_dead_grave, 0x300 },	    { XKB_KEY_dead_acute, 0x301 },
	{ XKB_KEY_dead_circumflex, 0x302 }, { XKB_KEY_dead_tilde, 0x303 },
	{ XKB_KEY_dead_diaeresis, 0x308 },  { XKB_KEY_dead_abovering, 0x30a },
	{ XKB_KEY_dead_caron, 0x30c },	    { XKB_KEY_dead_cedilla, 0x327 },
};

static u16 character_of(xkb_keysym_t keysym)
{
	u32 c = xkb_keysym_to_utf32(keysym);

	for (size_t i = 0; i < ARRAY_SIZE(dead_keys); i++)
		if (dead_keys[i].keysym == keysym)
			return dead_keys[i].mark;
	return c >= ' ' && c != 0x7f && c <= 0xffff ? c : 0;
}

static void be_quiet(struct xkb_context *context, enum xkb_log_level level, const char *format,
		     va_list args)
{
	(void)context, (void)level, (void)format, (void)args;
}

static struct xkb_keymap *compile_layout(const char *layout)
{
	CLEANUP(xkb_context_unrefp)
	struct xkb_context *context = xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
	struct xkb_rule_names names = { .layout = layout };

	if (!context || !*layout ||
	    layout[strspn(layout, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
				  "0123456789_-(),")])
		return NULL;
	xkb_context_set_log_fn(context, be_quiet);
	return xkb_keymap_new_from_names(context, &names, XKB_KEYMAP_COMPILE_NO_FLAGS);
}

int keymap_build(const char *layout, bool caps_lock, u16 table[PUBSCAN_KEYS][PUBSCAN_LEVELS])
{
	CLEANUP(xkb_keymap_unrefp) struct xkb_keymap *keymap = compile_layout(layout);

	if (!keymap)
		return -ENOENT;
	for (unsigned int level = 0; level < PUBSCAN_LEVELS; level++) {
		CLEANUP(xkb_state_unrefp) struct xkb_state *state = xkb_state_new(keymap);

		if (!state)
			return -ENOMEM;
		if (caps_lock) {
			xkb_state_update_key(state, XKB_KEY(KEY_CAPSLOCK), XKB_KEY_DOWN);
			xkb_state_update_key(state, XKB_KEY(KEY_CAPSLOCK), XKB_KEY_UP);
		}
		if (level & PUBSCAN_LEVEL_ALTGR)
			xkb_state_update_key(state, XKB_KEY(KEY_RIGHTALT), XKB_KEY_DOWN);
		if (level & PUBSCAN_LEVEL_SHIFT)
			xkb_state_update_key(state, XKB_KEY(KEY_LEFTSHIFT), XKB_KEY_DOWN);
		for (unsigned int code = 0; code < PUBSCAN_KEYS; code++)
			table[code][level] =
				character_of(xkb_state_key_get_one_sym(state, XKB_KEY(code)));
	}
	return 0;
}
