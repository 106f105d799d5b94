/* SPDX-License-Identifier: MIT */
/* Reading a scanner without the module, from its evdev, hidraw or tty node. */
#ifndef DAEMON_READER_FALLBACK_READER_H
#define DAEMON_READER_FALLBACK_READER_H

#include "reader.h"

/* Goes on from where the last daemon's reader for the scanner @id was, if there was one. */
int fallback_reader_new(struct reader **reader, sd_event *loop, const char *id, int fd,
			const struct device *device, const struct pubscan_framing *framing,
			struct reader_client client);

/* Stops reading, but only if no scan is under way. If it did, drain and free @reader. */
bool fallback_reader_end_between_scans(struct reader *reader);

#endif
