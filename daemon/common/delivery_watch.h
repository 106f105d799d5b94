/* SPDX-License-Identifier: MIT */
/* Taking up a supplier's note as soon as it is dropped into the folder. */
#ifndef DAEMON_COMMON_DELIVERY_WATCH_H
#define DAEMON_COMMON_DELIVERY_WATCH_H

#include <systemd/sd-event.h>

#include "host/common/path_watch.h"
#include "config.h"

/* Starts zeroed. */
struct delivery_watch {
	struct config *config;
	struct path_watch paths;
	sd_event_source *source;
};

/* Watches the path that @config has now, in place of any other. */
void delivery_watch_start(struct delivery_watch *watch, struct config *config, sd_event *loop);
void delivery_watch_stop(struct delivery_watch *watch);

#endif
