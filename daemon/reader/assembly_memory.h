/* SPDX-License-Identifier: MIT */
/* One scanner's scan under way and its queue, as they pass from a daemon to the next. */
#ifndef DAEMON_READER_ASSEMBLY_MEMORY_H
#define DAEMON_READER_ASSEMBLY_MEMORY_H

#include "core/stream/hidpos.h"
#include "evdev.h"
#include "record_ring.h"

/* Rises with any change to the layout of struct assembly. */
#define ASSEMBLY_VERSION "1"

struct assembly {
	/* When input was taken that is lost, or 0. A daemon with no journal leaves it so. */
	u64 hole_ns;
	u64 last_seq;
	/* Scans that found the ring full since the last that did not. */
	u32 lost;
	unsigned int port_mark;
	struct evdev evdev;
	struct pubscan_hidpos layout;
	struct pubscan_stream stream;
	struct record_ring ring;
};

#endif
