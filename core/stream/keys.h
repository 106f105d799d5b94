/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From a keyboard-mode scanner's key events to the characters that it means. */
#ifndef PUBSCAN_KEYS_H
#define PUBSCAN_KEYS_H

#include "stream.h"

#define PUBSCAN_KEYS_QUEUED 16

/* Starts zeroed. */
struct pubscan_keys {
	u8 modifiers;
	/* The modifiers that went down in the report being read. */
	u8 fresh;
	/* A report may list Shift after the key it is for, so keys wait for the report's end. */
	u8 n_queued;
	u16 queued[PUBSCAN_KEYS_QUEUED];
	/* The number typed so far with Alt held. */
	u8 alt_digits;
	u16 alt_code;
	/* A dead key's combining mark. */
	u16 dead;
};

/* Takes any input event, as evdev gives it. */
void pubscan_keys_event(struct pubscan_keys *keys, struct pubscan_stream *stream, u16 type,
			u16 code, int value, u64 now);

/* For when no key is down: forgets modifiers whose release was missed. */
void pubscan_keys_all_up(struct pubscan_keys *keys);

#endif
