/* SPDX-License-Identifier: MIT */
/* A keyboard's HID reports as key events, which the kernel makes of them for a live device. */
#ifndef CLI_RECORDING_HIDKEYS_H
#define CLI_RECORDING_HIDKEYS_H

#include "core/stream/descriptor.h"
#include "core/stream/keys.h"

#define HIDKEYS_FIELDS 64

struct hidkeys {
	struct pubscan_field fields[HIDKEYS_FIELDS];
	size_t n_fields;
	bool down[256];
};

/* False if the descriptor has no keys. */
bool hidkeys_parse(struct hidkeys *hid, const u8 *descriptor, size_t len);

void hidkeys_report(struct hidkeys *hid, struct pubscan_keys *keys, struct pubscan_stream *stream,
		    const u8 *report, size_t len, u64 now);

#endif
