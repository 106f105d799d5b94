/* SPDX-License-Identifier: MIT */
/* org.pubscan.Manager1, on the root object. */
#ifndef DAEMON_BUS_MANAGER_OBJECT_H
#define DAEMON_BUS_MANAGER_OBJECT_H

#include "core/rhythm/sightings.h"
#include "daemon/backlog/backlog.h"
#include "daemon/common/config.h"
#include "claims.h"

/* What the object answers from. It borrows all of it. */
struct manager_object {
	struct config *config;
	struct backlog *backlog;
	const struct sightings *sightings;
	const struct claims *claims;
	/* Reused for each answer. */
	struct pubscan_event *event;
	int (*reload)(void *data, struct problems *problems);
	void *data;
};

int manager_object_register(struct manager_object *manager, sd_bus *bus);

#endif
