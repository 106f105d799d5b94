/* SPDX-License-Identifier: MIT */
/* The reader for when there is no module: evdev, hidraw or a tty, through the same assembler. */
#ifndef DAEMON_READER_FALLBACK_READER_H
#define DAEMON_READER_FALLBACK_READER_H

#include "reader.h"

int fallback_reader_new(struct reader **reader, sd_event *loop, int fd, const struct device *device,
			const struct pubscan_framing *framing, struct reader_client client);

#endif
