/* SPDX-License-Identifier: MIT */
/* A reader brings one scanner's records: from the module, or through an assembler of its own. */
#ifndef DAEMON_READER_H
#define DAEMON_READER_H

#include <systemd/sd-event.h>

#include "host/settings/match.h"
#include "kmod/uapi/kernel.h"
#include "log.h"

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

/* Whether the module is there for this transport. */
bool kernel_is_usable(unsigned int transport);

/* Attaches the open device to a new queue in the module, and returns that. */
int kernel_attach(int device, unsigned int transport, const struct pubscan_framing *framing,
		  bool mute);

int kernel_reader_new(struct reader **reader, sd_event *loop, struct reader_fds fds,
		      struct reader_client client);
int fallback_reader_new(struct reader **reader, sd_event *loop, int fd, const struct device *device,
			const struct pubscan_framing *framing, struct reader_client client);

#endif
