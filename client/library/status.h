/* SPDX-License-Identifier: MIT */
/* The event that tells a client's state. pubscan_client_dispatch() describes its fields. */
#ifndef CLIENT_LIBRARY_STATUS_H
#define CLIENT_LIBRARY_STATUS_H

#include "watch.h"

/* @told is the event that was given last. Both start empty. */
struct status {
	struct pubscan_event *told, *draft;
};

/* Returns whether @told is now a status that the caller has not had, or -ENOMEM. */
int status_take(struct status *status, struct watch *watch);

#endif
