/* SPDX-License-Identifier: MIT */
/* Finding scanners: those the last daemon left, those udev reports, and ports named by path. */
#ifndef DAEMON_DISCOVERY_H
#define DAEMON_DISCOVERY_H

#include "scanner.h"

int discovery_start(struct daemon *daemon);
void discovery_stop(struct daemon *daemon);

/* Adds, changes and removes scanners to fit the settings. */
void discovery_rescan(struct daemon *daemon);

/* Removes a port that udev does not know and that has hung up, and waits for its return. */
void discovery_port_gone(struct scanner *scanner);

#endif
