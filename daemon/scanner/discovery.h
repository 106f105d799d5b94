/* SPDX-License-Identifier: MIT */
/* Finding scanners: those the last daemon left, those udev reports, and ports named by path. */
#ifndef DAEMON_SCANNER_DISCOVERY_H
#define DAEMON_SCANNER_DISCOVERY_H

#include "daemon/common/config.h"
#include "scanner.h"

/* Starts zeroed, but for the first two. */
struct discovery {
	struct scanner_set *scanners;
	const struct config *config;
	struct udev *udev;
	struct udev_monitor *monitor;
	sd_event_source *io, *port_timer;
};

/* Of the scanners that the last daemon left, the one with the id @first is read first. */
int discovery_start(struct discovery *discovery, const char *first);

/* Lets go of every scanner, as scanner_leave() does. It may be called twice. */
void discovery_stop(struct discovery *discovery, bool handing_over);

/* Adds, changes and removes scanners to fit the settings. */
void discovery_rescan(struct discovery *discovery);

/* Removes a port that udev does not know and that has hung up, and waits for its return. */
void discovery_port_gone(struct discovery *discovery, struct scanner *scanner);

#endif
