/* SPDX-License-Identifier: MIT */
/*
 * Without the module: from a device's input to whole scans in a ring. All of it is in memory that
 * systemd keeps, so the next daemon goes on where this one ended, even in mid-scan.
 */
#ifndef DAEMON_READER_ASSEMBLY_H
#define DAEMON_READER_ASSEMBLY_H

#include "journal.h"

/* Both are as the last daemon left them, or @journal is zeroed, or both are. */
void assembly_start(struct assembly *assembly, struct journal *journal,
		    const struct pubscan_framing *framing, unsigned int transport);

/* Takes what waits on @fd, and ends a scan whose time is up. 1 if anything changed, or -errno. */
int assembly_read(struct assembly *assembly, int fd);

/* A serial port can be made to wait, and is while the ring is nearly full. */
bool assembly_is_paused(const struct assembly *assembly);

bool assembly_is_between_scans(const struct assembly *assembly, int fd);

/* There will be no more input. */
void assembly_end(struct assembly *assembly);

#endif
