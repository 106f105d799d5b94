/* SPDX-License-Identifier: MIT */
/* org.pubscan.Scanner1. */
#ifndef DAEMON_BUS_SCANNER_OBJECT_H
#define DAEMON_BUS_SCANNER_OBJECT_H

#include "claims.h"

/* An object for each scanner. Starts zeroed, but for the first two. */
struct scanner_objects {
	sd_bus *bus;
	struct claims *claims;
	LIST_HEAD(, scanner_object) list;
};

int scanner_objects_register(struct scanner_objects *objects);

/* Announces the scanner, or those of its properties that have changed. */
void scanner_object_changed(struct scanner_objects *objects, struct scanner *scanner);

/* Frees the scanner's object. Clients are told only if it has @gone. */
void scanner_object_removed(struct scanner_objects *objects, struct scanner *scanner, bool gone);

#endif
