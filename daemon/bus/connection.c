// SPDX-License-Identifier: MIT
#include "connection.h"

#include <errno.h>

#include "daemon/common/log.h"

#define BUS_STALL_US 5000000
#define UNCONFIRMED_MAX (16 * 1024 * 1024ULL)

int connection_open(sd_bus **bus, sd_event *loop, bool session)
{
	TRY(session ? sd_bus_open_user(bus) : sd_bus_open_system(bus));
	TRY(sd_bus_attach_event(*bus, loop, SD_EVENT_PRIORITY_NORMAL));
	return sd_bus_set_exit_on_disconnect(*bus, true);
}

int connection_take_name(sd_bus *bus)
{
	int r = sd_bus_request_name(bus, BUS_NAME, 0);

	if (r != -EEXIST)
		return r;
	/* A bus that stopped reading from the last daemon finds it dead only by writing to it. */
	sd_bus_call_method(bus, BUS_NAME, BUS_ROOT, "org.freedesktop.DBus.Peer", "Ping", NULL, NULL,
			   NULL);
	return sd_bus_request_name(bus, BUS_NAME, 0);
}

int connection_caller_uid(sd_bus_message *call, uid_t *uid)
{
	CLEANUP(sd_bus_creds_unrefp) sd_bus_creds *creds = NULL;

	TRY(sd_bus_query_sender_creds(call, SD_BUS_CREDS_EUID, &creds));
	return sd_bus_creds_get_euid(creds, uid);
}

/*
 * dbus-daemon charges the signals that a client leaves unread to their sender, and at 127 MiB stops
 * reading from it. So from UNCONFIRMED_MAX on, a call follows each signal, and its reply shows
 * that the bus still reads. If none comes the daemon restarts, as only a new connection starts at
 * zero again. That loses nothing: the module keeps the scan until it is acknowledged.
 */
static int confirm_delivery(sd_bus *bus, size_t size)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *ping = NULL;
	static u64 sent;
	uint64_t queued;
	int r;

	sent += size;
	TRY(sd_bus_get_n_queued_write(bus, &queued));
	if (!queued && sent < UNCONFIRMED_MAX)
		return 0;
	TRY(sd_bus_message_new_method_call(bus, &ping, "org.freedesktop.DBus", "/",
					   "org.freedesktop.DBus", "GetId"));
	r = sd_bus_call(bus, ping, BUS_STALL_US, NULL, NULL);
	if (r == -ETIMEDOUT) {
		log_error("client's fault: the bus takes no more signals, as someone never reads; "
			  "restarting");
		_exit(EXIT_FAILURE);
	}
	return r;
}

int connection_send_scan(sd_bus *bus, sd_bus_message *signal, size_t size)
{
	TRY(sd_bus_send(bus, signal, NULL));
	return confirm_delivery(bus, size);
}
