/* SPDX-License-Identifier: MIT */
/* Key tables from libxkbcommon. */
#ifndef HOST_KEYBOARD_KEYMAP_H
#define HOST_KEYBOARD_KEYMAP_H

#include "core/stream/record.h"
#include "host/common/util.h"

/*
 * Fills @table for an XKB layout such as "fr" or "cz(qwerty)"; of a list, the first counts.
 * -ENOENT if there is no such layout.
 */
int keymap_build(const char *layout, bool caps_lock, u16 table[PUBSCAN_KEYS][PUBSCAN_LEVELS]);

#endif
