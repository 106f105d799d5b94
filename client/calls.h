/* SPDX-License-Identifier: MIT */
/* A command's questions to the daemon. These wait for the answer, and may start the daemon. */
#ifndef CLIENT_CALLS_H
#define CLIENT_CALLS_H

#include "host/common/util.h"
#include "host/event/bus.h"
#include "host/settings/settings.h"

#define CLIENT_SESSION_HELP \
	"  --session        use the session bus, for a daemon that is tried out there\n"

/* Prints the cause of a failure. */
int client_open(sd_bus **bus, bool session);

/* Prints why a call gave @result, and returns that. */
int client_complain(int result, const sd_bus_error *error);

/* Calls @visit with each scanner's properties. */
typedef void (*client_scanner_fn)(void *data, const struct pubscan_event *properties);
int client_scanners(sd_bus *bus, client_scanner_fn visit, void *data, sd_bus_error *error);

/* Replaces @numbers with the manager's properties, such as `LastSeq`. */
int client_get_numbers(sd_bus *bus, struct pubscan_event *numbers, sd_bus_error *error);

/* Adds to @in_force those entries of GetLists that are not empty. */
int client_get_in_force(sd_bus *bus, struct pubscan_event *in_force, sd_bus_error *error);

/* Replaces the settings for decoding with the daemon's own. */
int client_get_lists(sd_bus *bus, struct settings *settings);

#endif
