// SPDX-License-Identifier: MIT
#include "calls.h"

#include <errno.h>
#include <string.h>

#include "client/terminal/message.h"
#include "host/settings/lists.h"

int client_open(sd_bus **bus, bool session)
{
	int r = session ? sd_bus_open_user(bus) : sd_bus_open_system(bus);

	if (r < 0)
		message_error("cannot reach the %s bus: %s", session ? "session" : "system",
			      strerror(-r));
	return r;
}

bool client_is_denied(const sd_bus_error *error)
{
	return sd_bus_error_has_name(error, SD_BUS_ERROR_ACCESS_DENIED);
}

bool client_is_not_running(const sd_bus_error *error)
{
	return sd_bus_error_has_names(error, SD_BUS_ERROR_SERVICE_UNKNOWN,
				      SD_BUS_ERROR_NAME_HAS_NO_OWNER);
}

int client_complain(int result, const sd_bus_error *error)
{
	if (client_is_denied(error))
		message_error("permission denied: scans are for root and the group pubscan");
	else if (client_is_not_running(error))
		message_error("pubscand is not running on this bus; see 'pubscan doctor'");
	else
		message_error("%s", error->message ?: strerror(-result));
	return result;
}

/* Reads one object's a{sa{sv}}. Returns whether it is a scanner. */
static int read_interfaces(sd_bus_message *reply, struct pubscan_event *properties)
{
	bool found = false;

	TRY(sd_bus_message_enter_container(reply, 'a', "{sa{sv}}"));
	while (TRY(sd_bus_message_enter_container(reply, 'e', "sa{sv}"))) {
		const char *interface;

		TRY(sd_bus_message_read(reply, "s", &interface));
		if (strcmp(interface, BUS_SCANNER) == 0)
			found = TRY(bus_read_event(reply, properties));
		else
			TRY(sd_bus_message_skip(reply, "a{sv}"));
		TRY(sd_bus_message_exit_container(reply));
	}
	TRY(sd_bus_message_exit_container(reply));
	return found;
}

int client_scanners(sd_bus *bus, const char *daemon, client_scanner_fn visit, void *data,
		    sd_bus_error *error)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *properties = NULL;
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;

	TRY(pubscan_event_new(&properties));
	TRY(sd_bus_call_method(bus, daemon, BUS_ROOT, "org.freedesktop.DBus.ObjectManager",
			       "GetManagedObjects", error, &reply, NULL));
	TRY(sd_bus_message_enter_container(reply, 'a', "{oa{sa{sv}}}"));
	while (TRY(sd_bus_message_enter_container(reply, 'e', "oa{sa{sv}}"))) {
		const char *path;

		TRY(sd_bus_message_read(reply, "o", &path));
		if (TRY(read_interfaces(reply, properties)))
			visit(data, path, properties);
		TRY(sd_bus_message_exit_container(reply));
	}
	return 0;
}

int client_get_scans(sd_bus *bus, const char *daemon, const char *purpose, uint64_t after_seq,
		     sd_bus_message **reply, sd_bus_error *error)
{
	if (purpose)
		TRY(sd_bus_call_method(bus, daemon, BUS_ROOT, BUS_MANAGER, "GetScansFor", error,
				       reply, "st", purpose, after_seq));
	else
		TRY(sd_bus_call_method(bus, daemon, BUS_ROOT, BUS_MANAGER, "GetScans", error, reply,
				       "t", after_seq));
	return sd_bus_message_enter_container(*reply, 'a', "a{sv}");
}
