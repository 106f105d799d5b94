// SPDX-License-Identifier: MIT
#include "bus.h"

#include <errno.h>
#include <string.h>

#include "host/common/util.h"

/* More than the signatures, lengths and padding of any one value. */
#define VALUE_OVERHEAD 64
#define PURPOSE_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-"

bool bus_is_denied(const sd_bus_error *error)
{
	return sd_bus_error_has_name(error, SD_BUS_ERROR_ACCESS_DENIED);
}

bool bus_is_not_running(const sd_bus_error *error)
{
	return sd_bus_error_has_names(error, SD_BUS_ERROR_SERVICE_UNKNOWN,
				      SD_BUS_ERROR_NAME_HAS_NO_OWNER);
}

bool bus_is_purpose(const char *text)
{
	size_t len = strspn(text, PURPOSE_CHARACTERS);

	return len && len <= BUS_PURPOSE_MAX && !text[len];
}

static const char *signature_of(const struct pubscan_value *value)
{
	const struct pubscan_value *first = pubscan_value_first(value);

	switch (pubscan_value_type(value)) {
	case PUBSCAN_STRING:
		return "s";
	case PUBSCAN_INTEGER:
		/* GetScans() takes it back as t. */
		return strcmp(pubscan_value_name(value), "seq") == 0 ? "t" : "x";
	case PUBSCAN_LIST:
		return first && pubscan_value_type(first) == PUBSCAN_RECORD ? "aa{sv}" : "as";
	default:
		return "a{sv}";
	}
}

static int append_value(sd_bus_message *message, const struct pubscan_value *value,
			const char *signature, size_t *size);

static int append_field(sd_bus_message *message, const struct pubscan_value *value, size_t *size)
{
	const char *name = pubscan_value_name(value), *signature = signature_of(value);

	*size += strlen(name);
	TRY(sd_bus_message_open_container(message, 'e', "sv"));
	TRY(sd_bus_message_append_basic(message, 's', name));
	TRY(sd_bus_message_open_container(message, 'v', signature));
	TRY(append_value(message, value, signature, size));
	TRY(sd_bus_message_close_container(message));
	return sd_bus_message_close_container(message);
}

static int append_value(sd_bus_message *message, const struct pubscan_value *value,
			const char *signature, size_t *size)
{
	*size += VALUE_OVERHEAD;
	if (*signature == 's') {
		*size += strlen(pubscan_value_string(value));
		return sd_bus_message_append_basic(message, 's', pubscan_value_string(value));
	}
	if (*signature != 'a')
		return sd_bus_message_append_basic(message, *signature,
						   &(int64_t){ pubscan_value_integer(value) });
	TRY(sd_bus_message_open_container(message, 'a', signature + 1));
	pubscan_value_foreach(child, value)
		TRY(signature[1] == '{' ? append_field(message, child, size) :
					  append_value(message, child, signature + 1, size));
	return sd_bus_message_close_container(message);
}

ssize_t bus_append_event(sd_bus_message *message, const struct pubscan_event *event)
{
	size_t size = 0;

	TRY(append_value(message, pubscan_event_root(event), "a{sv}", &size));
	return (ssize_t)size;
}

static int read_value(sd_bus_message *message, const char *name, struct pubscan_event *event);

/* Reads a container's contents, each as @name; a dictionary entry brings its own. */
static int read_inside(sd_bus_message *message, const char *name, struct pubscan_event *event)
{
	const char *contents;
	char type;

	TRY(sd_bus_message_peek_type(message, &type, &contents));
	TRY(sd_bus_message_enter_container(message, type, contents));
	if (type == 'e')
		TRY(sd_bus_message_read_basic(message, 's', &name));
	while (TRY(sd_bus_message_at_end(message, false)) == 0)
		TRY(read_value(message, name, event));
	return sd_bus_message_exit_container(message);
}

static int read_value(sd_bus_message *message, const char *name, struct pubscan_event *event)
{
	const char *text;
	int64_t number;
	int boolean;
	char type;

	TRY(sd_bus_message_peek_type(message, &type, &text));
	switch (type) {
	case 's':
		TRY(sd_bus_message_read_basic(message, type, &text));
		return pubscan_event_add_string(event, name, text);
	case 'x':
	case 't':
		TRY(sd_bus_message_read_basic(message, type, &number));
		return pubscan_event_add_integer(event, name, number);
	case 'b':
		TRY(sd_bus_message_read_basic(message, type, &boolean));
		return pubscan_event_add_integer(event, name, boolean);
	case 'a':
		TRY(pubscan_event_open(event, name, *text == '{' ? PUBSCAN_RECORD : PUBSCAN_LIST));
		TRY(read_inside(message, NULL, event));
		return pubscan_event_close(event);
	case 'e':
	case 'v':
		return read_inside(message, name, event);
	default:
		/* A newer daemon's field must not stop an older client. */
		return sd_bus_message_skip(message, NULL);
	}
}

int bus_read_event(sd_bus_message *message, struct pubscan_event *event)
{
	const char *contents;
	char type;

	if (TRY(sd_bus_message_peek_type(message, &type, &contents)) == 0)
		return 0;
	if (type != 'a' || strcmp(contents, "{sv}") != 0)
		return -EBADMSG;
	pubscan_event_clear(event);
	TRY(read_inside(message, NULL, event));
	return 1;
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

int bus_read_scanners(sd_bus_message *reply, bus_scanner_fn visit, void *data)
{
	TRY(sd_bus_message_enter_container(reply, 'a', "{oa{sa{sv}}}"));
	while (TRY(sd_bus_message_enter_container(reply, 'e', "oa{sa{sv}}"))) {
		CLEANUP(pubscan_event_freep) struct pubscan_event *properties = NULL;
		const char *path;

		TRY(pubscan_event_new(&properties));
		TRY(sd_bus_message_read(reply, "o", &path));
		if (TRY(read_interfaces(reply, properties)))
			TRY(visit(data, path, &properties));
		TRY(sd_bus_message_exit_container(reply));
	}
	return 0;
}
