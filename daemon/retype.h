/* SPDX-License-Identifier: MIT */
/* keyboard = retype: turning scans into keystrokes, and pacing them. */
#ifndef DAEMON_RETYPE_H
#define DAEMON_RETYPE_H

#include <systemd/sd-event.h>

#include "host/common/util.h"

struct retype;

/*
 * Makes *@made, if that is NULL, and its keyboard. Call it well before the first scan, as the
 * desktop takes a while to find the keyboard. @layout is the `desktop_layout` setting.
 */
bool retype_prepare(struct retype **made, sd_event *loop, const char *layout);

/* Queues a scan's keys, all or none. retype_prepare() must have succeeded. */
int retype_scan(struct retype *retype, const char *template, const struct pubscan_event *event);

/* Reads the desktop's layout again. This and retype_free() take NULL. */
void retype_reload(struct retype *retype, const char *layout);

/* Types what is still queued, for up to two seconds. */
void retype_free(struct retype *retype);

#endif
