/* SPDX-License-Identifier: MIT */
/*
 * Without the module: from a device's input to whole scans in a ring. All of it is in memory that
 * systemd keeps, so the next daemon goes on where this one ended, even in mid-scan.
 */
#ifndef DAEMON_READER_ASSEMBLY_H
#define DAEMON_READER_ASSEMBLY_H

#include "core/stream/hidpos.h"
#include "evdev.h"
#include "record_ring.h"

/* Rises with any change to the layout of struct assembly. */
#define ASSEMBLY_VERSION "1"

struct assembly {
	/* When input was taken that the stream does not show yet, or 0. */
	_Atomic u64 busy_since;
	u64 last_seq;
	/* Scans that found the ring full since the last that did not. */
	u32 lost;
	unsigned int port_mark;
	struct evdev evdev;
	struct pubscan_hidpos layout;
	struct pubscan_stream stream;
	struct record_ring ring;
};

/* @assembly is zeroed, or as the last daemon left it. */
void assembly_start(struct assembly *assembly, const struct pubscan_framing *framing,
		    unsigned int transport);

/* Takes what waits on @fd, and ends a scan whose time is up. 1 if anything changed, or -errno. */
int assembly_read(struct assembly *assembly, int fd);

/* A serial port can be made to wait, and is while the ring is nearly full. */
bool assembly_is_paused(const struct assembly *assembly);

bool assembly_is_between_scans(const struct assembly *assembly, int fd);

/* There will be no more input. */
void assembly_end(struct assembly *assembly);

#endif
