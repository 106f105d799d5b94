/* SPDX-License-Identifier: MIT */
/* keyboard = retype: the virtual keyboard. */
#ifndef DAEMON_RETYPE_H
#define DAEMON_RETYPE_H

#include "daemon.h"

/* Makes the keyboard, well before the first scan, as the desktop takes a while to find it. */
bool retype_prepare(struct daemon *daemon);

/* Queues a scan's keys, all or none. */
int retype_scan(struct daemon *daemon, const char *template, const struct pubscan_event *event);

/* Reads the desktop's layout again. */
void retype_reload(struct daemon *daemon);

/* Types what is still queued, and removes the keyboard. */
void retype_stop(struct daemon *daemon);

#endif
