/* SPDX-License-Identifier: MIT */
/* What one device sent between two silences. It may be a password: wipe it after use. */
#ifndef CLI_COMMANDS_LEARN_BURST_H
#define CLI_COMMANDS_LEARN_BURST_H

#include "host/device/device.h"

/* A code with both affixes at their longest, typed as Alt codes. */
#define BURST_MAX 1024

struct burst {
	/* Above BURST_MAX if it was too long to be one code. */
	size_t count;
	struct stroke_or_byte {
		u64 ns;
		/* A key code from a keyboard, else a byte. */
		u16 code;
		bool pressed;
	} items[BURST_MAX];
};

static inline void burst_add(struct burst *burst, u16 code, bool pressed, u64 ns)
{
	if (burst->count < BURST_MAX)
		burst->items[burst->count] = (struct stroke_or_byte){ ns, code, pressed };
	burst->count += burst->count <= BURST_MAX;
}

#endif
