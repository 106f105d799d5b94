/* SPDX-License-Identifier: MIT */
/* The daemon's state. Each part belongs to the file that it is named after. */
#ifndef DAEMON_DAEMON_H
#define DAEMON_DAEMON_H

#include <sys/queue.h>
#include <systemd/sd-event.h>

#include "host/event/bus.h"
#include "host/settings/lists.h"
#include "host/settings/match.h"
#include "log.h"

struct daemon {
	/* From the command line. */
	const char *config_path;
	struct lists_overrides overrides;
	const char **serial_ports;
	size_t n_serial_ports;

	sd_event *loop;
	sd_bus *bus;
	struct udev *udev;
	/* Where state outlives a restart, or -1. */
	int runtime_dir;

	struct settings *settings;
	struct lists lists;
	/* Kept from scan to scan, to spare the heap. */
	struct pubscan_options *options;
	struct pubscan_event *event;

	LIST_HEAD(, scanner) scanners;
	LIST_HEAD(, ledger) ledgers;
	struct backlog *backlog;
	struct discovery *discovery;
	struct retype *retype;
};

/* Reads the settings, the title list and the ranges. What fails stays as it was. */
int daemon_load(struct daemon *daemon, struct problems *problems);

/* The same while running: scanners then follow the settings. */
int daemon_reload(struct daemon *daemon, struct problems *problems);

/* The settings for @device, `--serial` included. NULL: leave it alone. */
const struct scanner_settings *daemon_settings(const struct daemon *daemon,
					       const struct device *device, bool *named);

#endif
