/* SPDX-License-Identifier: MIT */
/* org.pubscan.Manager1, on the root object. */
#ifndef DAEMON_BUS_MANAGER_OBJECT_H
#define DAEMON_BUS_MANAGER_OBJECT_H

#include "daemon/backlog/backlog.h"
#include "daemon/common/config.h"
#include "daemon/rhythms/rhythms.h"
#include "claims.h"

/* What the object answers from. It borrows all of it. */
struct manager_object {
	struct config *config;
	struct backlog *backlog;
	struct rhythms *rhythms;
	const struct claims *claims;
	/* Reused for each answer. */
	struct pubscan_event *event;
	/* Reads the settings, and asks the loader for the lists. */
	int (*reload)(void *data, struct problems *problems, u64 *ticket);
	void *data;
	/* Its own: the calls of Reload that wait for their load. */
	LIST_HEAD(, waiting_reload) reloads;
};

int manager_object_register(struct manager_object *manager, sd_bus *bus);

/* Answers the calls that have waited for @load. NULL only forgets them. */
void manager_object_loaded(struct manager_object *manager, const struct load *load);

#endif
