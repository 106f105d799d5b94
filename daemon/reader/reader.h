/* SPDX-License-Identifier: MIT */
/* A reader brings one scanner's records: from the module, or through an assembler of its own. */
#ifndef DAEMON_READER_READER_H
#define DAEMON_READER_READER_H

#include <systemd/sd-event.h>

#include "daemon/common/log.h"
#include "host/settings/match.h"
#include "kmod/uapi/kernel.h"

struct reader_fds {
	int device;
	/* The module's queue, or -1. */
	int queue;
};

struct reader_client {
	void (*scanned)(void *data, const struct pubscan_record *record, const u8 *raw);
	/* A frame was dropped; the counters say why. */
	void (*dropped)(void *data);
	/* The device has gone. The reader may be freed in this call. */
	void (*hung_up)(void *data);
	void *data;
};

struct reader;

struct reader_ops {
	/* The Backend property. */
	const char *name;
	int (*set_framing)(struct reader *reader, const struct pubscan_framing *framing);
	void (*set_mute)(struct reader *reader, bool mute);
	int (*trigger)(struct reader *reader, u32 triggers);
	/* With @probe, a foreign grab is looked for even where that takes a grab. */
	void (*status)(struct reader *reader, bool probe, struct pubscan_status *status);
	/* Delivers the scans that are waiting. With @last, there will be no more reading. */
	void (*drain)(struct reader *reader, bool last);
	/* Leaves the descriptors open. */
	void (*free)(struct reader *reader);
};

struct reader {
	const struct reader_ops *ops;
	struct reader_client client;
	struct reader_fds fds;
};

#endif
