/* SPDX-License-Identifier: MIT */
/* The answer to GetLists: which settings and lists are in force. */
#ifndef DAEMON_BUS_IN_FORCE_H
#define DAEMON_BUS_IN_FORCE_H

#include "daemon/common/config.h"
#include "host/event/bus.h"

int in_force_append(sd_bus_message *reply, const struct config *config);

#endif
