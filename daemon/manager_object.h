/* SPDX-License-Identifier: MIT */
/* org.pubscan.Manager1, on the root object. */
#ifndef DAEMON_MANAGER_OBJECT_H
#define DAEMON_MANAGER_OBJECT_H

#include "daemon.h"

int manager_object_register(struct daemon *daemon);

#endif
