/* SPDX-License-Identifier: MIT */
/* Calling the daemon. */
#ifndef CLIENT_CALLS_H
#define CLIENT_CALLS_H

#include "host/common/util.h"
#include "host/event/bus.h"

#define CLIENT_SESSION_HELP \
	"  --session        use the session bus, for a daemon that is tried out there\n"

/* Prints the cause of a failure. */
int client_open(sd_bus **bus, bool session);

/* Prints why a call gave @result, and returns that. */
int client_complain(int result, const sd_bus_error *error);

bool client_is_denied(const sd_bus_error *error);
bool client_is_not_running(const sd_bus_error *error);

/*
 * Calls @visit with each scanner's path and properties. @daemon is BUS_NAME, which starts it, or
 * the unique name of one that runs.
 */
typedef void (*client_scanner_fn)(void *data, const char *path,
				  const struct pubscan_event *properties);
int client_scanners(sd_bus *bus, const char *daemon, client_scanner_fn visit, void *data,
		    sd_bus_error *error);

/* The reply to GetScans, or with a @purpose to GetScansFor, ready for bus_read_event(). */
int client_get_scans(sd_bus *bus, const char *daemon, const char *purpose, uint64_t after_seq,
		     sd_bus_message **reply, sd_bus_error *error);

#endif
