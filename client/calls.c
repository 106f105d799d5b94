// SPDX-License-Identifier: MIT
#include "calls.h"

#include <errno.h>
#include <string.h>

#include "client/terminal/message.h"
#include "host/event/field.h"
#include "host/settings/values.h"

int client_open(sd_bus **bus, bool session)
{
	int r = session ? sd_bus_open_user(bus) : sd_bus_open_system(bus);

	if (r < 0)
		message_error("cannot reach the %s bus: %s", session ? "session" : "system",
			      strerror(-r));
	return r;
}

int client_complain(int result, const sd_bus_error *error)
{
	if (bus_is_denied(error))
		message_error(BUS_DENIED_TEXT);
	else if (bus_is_not_running(error))
		message_error(BUS_NOT_RUNNING_TEXT);
	else
		message_error("%s", error->message ?: strerror(-result));
	return result;
}

struct visitor {
	client_scanner_fn visit;
	void *data;
};

static int pass_on(void *data, const char *path, struct pubscan_event **properties)
{
	const struct visitor *visitor = data;

	(void)path;
	visitor->visit(visitor->data, *properties);
	return 0;
}

int client_scanners(sd_bus *bus, client_scanner_fn visit, void *data, sd_bus_error *error)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;

	TRY(sd_bus_call_method(bus, BUS_NAME, BUS_ROOT, "org.freedesktop.DBus.ObjectManager",
			       "GetManagedObjects", error, &reply, NULL));
	return bus_read_scanners(reply, pass_on, &(struct visitor){ visit, data });
}

int client_get_numbers(sd_bus *bus, struct pubscan_event *numbers, sd_bus_error *error)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;

	TRY(sd_bus_call_method(bus, BUS_NAME, BUS_ROOT, "org.freedesktop.DBus.Properties", "GetAll",
			       error, &reply, "s", BUS_MANAGER));
	return bus_read_event(reply, numbers);
}

int client_get_in_force(sd_bus *bus, struct pubscan_event *in_force, sd_bus_error *error)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	const char *name, *value;

	TRY(sd_bus_call_method(bus, BUS_NAME, BUS_ROOT, BUS_MANAGER, "GetLists", error, &reply,
			       NULL));
	TRY(sd_bus_message_enter_container(reply, 'a', "{ss}"));
	while (TRY(sd_bus_message_read(reply, "{ss}", &name, &value)))
		if (*value)
			TRY(pubscan_event_add_string(in_force, name, value));
	return 0;
}

int client_get_lists(sd_bus *bus, struct settings *settings)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *in_force = NULL;

	TRY(pubscan_event_new(&in_force));
	TRY(client_get_in_force(bus, in_force, NULL));
	pubscan_value_foreach(value, pubscan_event_root(in_force)) {
		const struct setting *setting =
			setting_find(SECTION_PUBSCAN, pubscan_value_name(value));

		if (setting)
			setting_parse(setting, pubscan_value_string(value), settings);
	}
	if (field_find(in_force, "titles_paths"))
		strncpy(settings->titles, field_text(in_force, "titles_paths"),
			LIST_PATHS_SIZE - 1);
	if (field_find(in_force, "suppliers"))
		strncpy(settings->supplier_rules, field_text(in_force, "suppliers"),
			SUPPLIER_RULES_SIZE - 1);
	return 0;
}
