/* SPDX-License-Identifier: MIT */
/* The connection to the bus and a steady tick, behind one descriptor. Nothing here waits. */
#ifndef CLIENT_LIBRARY_LINK_H
#define CLIENT_LIBRARY_LINK_H

#include <stdbool.h>

#include "host/event/bus.h"

#define TICKS_PER_S 2

/**
 * struct link - made by link_open()
 * @epoll: has the three after it
 * @bell: an eventfd, readable while @is_ringing
 * @socket: our own copy of the bus's, which sd-bus may close at any time; or -1
 * @events: what @socket is watched for
 * @bus: NULL while there is no connection
 * @daemon: its unique name, or "". A call to that never starts a service that was stopped
 */
struct link {
	int epoll, timer, bell, socket;
	bool is_ringing;
	int events;
	sd_bus *bus;
	char daemon[256];
};

/* Needs link_close() even if it fails. */
int link_open(struct link *link);
void link_close(struct link *link);

int link_connect(struct link *link, bool session);
void link_disconnect(struct link *link);

/* Makes the descriptor readable, until link_rest() says that all work is done. */
void link_ring(struct link *link);
void link_rest(struct link *link);

/* Whether a tick has come. Those that the program slept through count as one. */
bool link_take_tick(struct link *link);

/**
 * struct link_call - a call to the daemon
 * @to_name: it goes to whoever has the daemon's name, and with @starts the bus may start that
 * @slot: where its slot is kept, or NULL if no reply is wanted
 */
struct link_call {
	const char *path, *interface, *member;
	bool to_name, starts;
	sd_bus_slot **slot;
	sd_bus_message_handler_t on_reply;
	void *data;
};

/* The reply has no time limit: the bus answers for a daemon that ends. */
int link_send(struct link *link, const struct link_call *call, const char *types, ...);

/* Asks for the properties of the manager. */
#define LINK_NUMBERS \
	.path = BUS_ROOT, .interface = "org.freedesktop.DBus.Properties", .member = "GetAll"

static inline void link_cancel(sd_bus_slot **slot)
{
	*slot = sd_bus_slot_unref(*slot);
}

#endif
