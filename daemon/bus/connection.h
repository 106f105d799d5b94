/* SPDX-License-Identifier: MIT */
/* The daemon's connection to the bus. */
#ifndef DAEMON_BUS_CONNECTION_H
#define DAEMON_BUS_CONNECTION_H

#include "host/common/util.h"
#include "host/event/bus.h"

int connection_open(sd_bus **bus, sd_event *loop, bool session);

/* -EEXIST if another daemon has it. Take it before any signal: the bus's policy goes by it. */
int connection_take_name(sd_bus *bus);

/* A call that the bus itself answers, once it has read all that was sent before. */
int connection_new_probe(sd_bus *bus, sd_bus_message **call);

/* Asks the bus. One that is only slow counts as alive. */
bool connection_is_alive(sd_bus *bus);

/* The user who made @call. */
int connection_caller_uid(sd_bus_message *call, uid_t *uid);

/* Whether systemd is ending this service with no start to follow. In doubt, it is not. */
bool connection_service_is_stopping(sd_bus *bus);

#endif
