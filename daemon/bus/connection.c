// SPDX-License-Identifier: MIT
#include "connection.h"

#include <errno.h>
#include <string.h>

#define SYSTEMD "org.freedesktop.systemd1"
#define PROBE_WAIT_US 1000000
#define SYSTEMD_WAIT_US 5000000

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

int connection_new_probe(sd_bus *bus, sd_bus_message **call)
{
	return sd_bus_message_new_method_call(bus, call, "org.freedesktop.DBus", "/",
					      "org.freedesktop.DBus", "GetId");
}

bool connection_is_alive(sd_bus *bus)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;

	if (connection_new_probe(bus, &call) >= 0)
		sd_bus_call(bus, call, PROBE_WAIT_US, NULL, NULL);
	return sd_bus_is_open(bus) > 0;
}

int connection_caller_uid(sd_bus_message *call, uid_t *uid)
{
	CLEANUP(sd_bus_creds_unrefp) sd_bus_creds *creds = NULL;

	TRY(sd_bus_query_sender_creds(call, SD_BUS_CREDS_EUID, &creds));
	return sd_bus_creds_get_euid(creds, uid);
}

bool connection_service_is_stopping(sd_bus *bus)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *job = NULL;
	CLEANUP(freep) char *type = NULL;
	const char *path;

	sd_bus_set_method_call_timeout(bus, SYSTEMD_WAIT_US);
	return sd_bus_get_property(bus, SYSTEMD, "/org/freedesktop/systemd1/unit/self",
				   SYSTEMD ".Unit", "Job", NULL, &job, "(uo)") >= 0 &&
	       sd_bus_message_read(job, "(uo)", NULL, &path) >= 0 &&
	       sd_bus_get_property_string(bus, SYSTEMD, path, SYSTEMD ".Job", "JobType", NULL,
					  &type) >= 0 &&
	       strcmp(type, "stop") == 0;
}
