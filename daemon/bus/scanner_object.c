// SPDX-License-Identifier: MIT
#include "scanner_object.h"

#include <errno.h>
#include <string.h>

#include "daemon/reader/kernel_reader.h"
#include "connection.h"

struct scanner_object {
	LIST_ENTRY(scanner_object) link;
	struct scanner_objects *objects;
	struct scanner *scanner;
	/* Whether clients know of it yet, and what they were last told. */
	bool announced;
	struct announcement {
		const void *backend;
		int error;
		bool claimed, disabled;
	} last;
};

static struct claim *claim_on(const struct scanner_object *object)
{
	return claims_find(object->objects->claims, object->scanner->known->id);
}

static const char *backend_of(const struct scanner *scanner)
{
	if (scanner->opened.reader)
		return scanner->opened.reader->ops->name;
	return kernel_is_usable(scanner->device.transport) ? "kernel" : "userspace";
}

static int append_counters(sd_bus_message *reply, const struct known_scanner *known)
{
	TRY(sd_bus_message_open_container(reply, 'a', "{st}"));
	for (enum counter i = 0; i < N_COUNTERS; i++)
		TRY(sd_bus_message_append(reply, "{st}", known_counter_name(i), known->counts[i]));
	return sd_bus_message_close_container(reply);
}

static int get_property(sd_bus *bus, const char *path, const char *interface, const char *name,
			sd_bus_message *reply, void *data, sd_bus_error *error)
{
	struct scanner_object *object = data;
	struct scanner *scanner = object->scanner;
	struct pubscan_status status;

	(void)bus, (void)path, (void)interface, (void)error;
	if (strcmp(name, "Id") == 0)
		return sd_bus_message_append(reply, "s", scanner->known->id);
	if (strcmp(name, "Name") == 0)
		return sd_bus_message_append(reply, "s", scanner->device.name);
	if (strcmp(name, "AddonWaitMs") == 0)
		return sd_bus_message_append(reply, "t", (u64)scanner->settings.addon_wait_ms);
	if (strcmp(name, "Node") == 0)
		return sd_bus_message_append(reply, "s", scanner->device.node);
	if (strcmp(name, "Transport") == 0)
		return sd_bus_message_append(reply, "s", transport_name(scanner->device.transport));
	if (strcmp(name, "Backend") == 0)
		return sd_bus_message_append(reply, "s", backend_of(scanner));
	if (strcmp(name, "State") == 0)
		return sd_bus_message_append(reply, "s", scanner_state(scanner));
	if (strcmp(name, "Enabled") == 0)
		return sd_bus_message_append(reply, "b", !scanner->known->disabled);
	if (strcmp(name, "Claimed") == 0)
		return sd_bus_message_append(reply, "b", scanner->known->claimed);
	scanner_status(scanner, false, &status);
	if (strcmp(name, "CanBeep") == 0)
		return sd_bus_message_append(reply, "b",
					     !!(status.triggers & (PUBSCAN_TRIGGER_GOOD_BEEP |
								   PUBSCAN_TRIGGER_ERROR_BEEP)));
	return append_counters(reply, scanner->known);
}

static int check_not_claimed_by_other(const struct scanner_object *object, sd_bus_message *call,
				      sd_bus_error *error)
{
	return claims_check_others(object->objects->claims, object->scanner->known->id,
				   sd_bus_message_get_sender(call), error);
}

static int set_enabled(sd_bus *bus, const char *path, const char *interface, const char *name,
		       sd_bus_message *call, void *data, sd_bus_error *error)
{
	struct scanner_object *object = data;
	struct scanner *scanner = object->scanner;
	int enabled;

	(void)bus, (void)path, (void)interface, (void)name;
	TRY(check_not_claimed_by_other(object, call, error));
	TRY(sd_bus_message_read(call, "b", &enabled));
	scanner_drain(scanner);
	scanner->known->disabled = !enabled;
	scanner_update(scanner);
	return 0;
}

static int refuse_claim(struct scanner_object *object, sd_bus_error *error)
{
	const struct scanner *scanner = object->scanner;
	int cause = scanner->error;

	claim_end(claim_on(object));
	if (cause == -EBUSY)
		return sd_bus_error_setf(error, BUS_ERROR_BUSY, "another program has %s open",
					 scanner->device.node);
	return sd_bus_error_setf(error, cause == -ENODEV ? BUS_ERROR_ABSENT : BUS_ERROR_DEVICE,
				 "cannot read %s: %s", scanner->device.node, strerror(-cause));
}

static int take_claim(struct scanner_object *object, const char *purpose, bool waiting,
		      sd_bus_message *call, sd_bus_error *error)
{
	struct claimant claimant = { sd_bus_message_get_sender(call), 0, purpose, waiting };
	struct scanner *scanner = object->scanner;

	TRY(connection_caller_uid(call, &claimant.uid));
	if (TRY(claims_take(object->objects->claims, scanner->known, &claimant, error)) &&
	    !scanner->opened.reader)
		return refuse_claim(object, error);
	return sd_bus_reply_method_return(call, NULL);
}

static int method_claim(sd_bus_message *call, void *data, sd_bus_error *error)
{
	return take_claim(data, "", false, call, error);
}

static int method_claim_for(sd_bus_message *call, void *data, sd_bus_error *error)
{
	bool waiting = sd_bus_message_is_method_call(call, NULL, "ClaimIfFree");
	const char *purpose;

	TRY(claims_read_purpose(call, waiting, &purpose, error));
	return take_claim(data, purpose, waiting, call, error);
}

/* Release, Leave or Linger. @claim may be NULL, and is on the scanner @id. */
static int change_claim(struct claim *claim, const char *id, sd_bus_message *call,
			sd_bus_error *error)
{
	uint32_t seconds = 0;

	if (!sd_bus_message_is_empty(call))
		TRY(sd_bus_message_read(call, "u", &seconds));
	if (!claim_is_held_by(claim, sd_bus_message_get_sender(call)))
		return sd_bus_error_setf(error, BUS_ERROR_NOT_CLAIMED, "you hold no claim on %s",
					 id);
	if (seconds > BUS_LINGER_MAX_S)
		return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS,
					 "a claim outlasts its holder by up to %d seconds",
					 BUS_LINGER_MAX_S);
	if (sd_bus_message_is_method_call(call, NULL, "Linger"))
		claim_set_linger(claim, seconds);
	else
		claim_leave(claim, seconds);
	TRY(sd_bus_reply_method_return(call, NULL));
	return 1;
}

static int method_change_claim(sd_bus_message *call, void *data, sd_bus_error *error)
{
	const struct scanner_object *object = data;

	return change_claim(claim_on(object), object->scanner->known->id, call, error);
}

static bool is_call(sd_bus_message *call, const char *member, const char *signature)
{
	return sd_bus_message_is_method_call(call, BUS_SCANNER, member) > 0 &&
	       sd_bus_message_has_signature(call, signature) > 0;
}

/* A claim outlasts its scanner's object, so its holder must be able to end it without one. */
static int on_call_while_unplugged(sd_bus_message *call, void *data, sd_bus_error *error)
{
	const struct scanner_objects *objects = data;
	CLEANUP(freep) char *id = NULL;
	struct claim *claim;

	if (!(is_call(call, "Release", "") || is_call(call, "Leave", "u") ||
	      is_call(call, "Linger", "u")) ||
	    sd_bus_path_decode(sd_bus_message_get_path(call), BUS_SCANNERS, &id) <= 0)
		return 0;
	claim = claims_find(objects->claims, id);
	if (!claim_is_held_by(claim, sd_bus_message_get_sender(call)) || claim->known->plugged_in)
		return 0;
	return change_claim(claim, id, call, error);
}

static int method_beep(sd_bus_message *call, void *data, sd_bus_error *error)
{
	struct scanner_object *object = data;
	struct scanner *scanner = object->scanner;
	const char *kind;
	int r;

	TRY(sd_bus_message_read(call, "s", &kind));
	if (strcmp(kind, "good") != 0 && strcmp(kind, "error") != 0)
		return sd_bus_error_set(error, SD_BUS_ERROR_INVALID_ARGS,
					"a beep is \"good\" or \"error\"");
	TRY(check_not_claimed_by_other(object, call, error));
	r = scanner_beep(scanner,
			 *kind == 'g' ? PUBSCAN_TRIGGER_GOOD_BEEP : PUBSCAN_TRIGGER_ERROR_BEEP);
	if (r == -EOPNOTSUPP)
		return sd_bus_error_setf(error, BUS_ERROR_NOT_SUPPORTED, "%s has no %s beep",
					 scanner->known->id, kind);
	if (r < 0)
		return sd_bus_error_setf(error, BUS_ERROR_DEVICE, "%s did not take the beep: %s",
					 scanner->known->id, strerror(-r));
	return sd_bus_reply_method_return(call, NULL);
}

/* Who may call is the bus policy's decision. */
static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_PROPERTY("Id", "s", get_property, 0, SD_BUS_VTABLE_PROPERTY_CONST),
	SD_BUS_PROPERTY("Name", "s", get_property, 0, SD_BUS_VTABLE_PROPERTY_CONST),
	SD_BUS_PROPERTY("Node", "s", get_property, 0, SD_BUS_VTABLE_PROPERTY_CONST),
	SD_BUS_PROPERTY("Transport", "s", get_property, 0, SD_BUS_VTABLE_PROPERTY_CONST),
	SD_BUS_PROPERTY("Backend", "s", get_property, 0, SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE),
	SD_BUS_PROPERTY("State", "s", get_property, 0, SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE),
	SD_BUS_PROPERTY("CanBeep", "b", get_property, 0, SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE),
	SD_BUS_WRITABLE_PROPERTY("Enabled", "b", get_property, set_enabled, 0,
				 SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE | SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_PROPERTY("Claimed", "b", get_property, 0, SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE),
	SD_BUS_PROPERTY("AddonWaitMs", "t", get_property, 0, 0),
	SD_BUS_PROPERTY("Counters", "a{st}", get_property, 0, 0),
	SD_BUS_METHOD("Claim", "", "", method_claim, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_NAMES("ClaimFor", "s", SD_BUS_PARAM(purpose), "", , method_claim_for,
				 SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_NAMES("ClaimIfFree", "s", SD_BUS_PARAM(purpose), "", , method_claim_for,
				 SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_NAMES("Leave", "u", SD_BUS_PARAM(seconds), "", , method_change_claim,
				 SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_NAMES("Linger", "u", SD_BUS_PARAM(seconds), "", , method_change_claim,
				 SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD("Release", "", "", method_change_claim, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_NAMES("Beep", "s", SD_BUS_PARAM(kind), "", , method_beep,
				 SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_SIGNAL_WITH_NAMES("Scanned", "a{sv}", SD_BUS_PARAM(event), 0),
	SD_BUS_VTABLE_END,
};

static int find_by_path(sd_bus *bus, const char *path, const char *interface, void *data,
			void **found, sd_bus_error *error)
{
	struct scanner_objects *objects = data;
	struct scanner_object *object;

	(void)bus, (void)interface;
	LIST_FOREACH(object, &objects->list, link) {
		if (strcmp(object->scanner->known->path, path) == 0) {
			*found = object;
			return 1;
		}
	}
	if (strcmp(path, BUS_SCANNERS) == 0)
		return 0;
	return sd_bus_error_set(error, BUS_ERROR_ABSENT, "no such scanner is plugged in");
}

static int list_paths(sd_bus *bus, const char *prefix, void *data, char ***paths,
		      sd_bus_error *error)
{
	struct scanner_objects *objects = data;
	struct scanner_object *object;
	size_t count = 0;

	(void)bus, (void)prefix, (void)error;
	LIST_FOREACH(object, &objects->list, link)
		count++;
	*paths = calloc(count + 1, sizeof(**paths));
	if (!*paths)
		return -ENOMEM;
	count = 0;
	LIST_FOREACH(object, &objects->list, link) {
		(*paths)[count] = strdup(object->scanner->known->path);
		count += (*paths)[count] != NULL;
	}
	return 0;
}

int scanner_objects_register(struct scanner_objects *objects)
{
	TRY(sd_bus_add_fallback(objects->bus, NULL, BUS_SCANNERS, on_call_while_unplugged,
				objects));
	TRY(sd_bus_add_fallback_vtable(objects->bus, NULL, BUS_SCANNERS, BUS_SCANNER, vtable,
				       find_by_path, objects));
	return sd_bus_add_node_enumerator(objects->bus, NULL, BUS_SCANNERS, list_paths, objects);
}

static struct scanner_object *object_of(const struct scanner_objects *objects,
					const struct scanner *scanner)
{
	struct scanner_object *object;

	LIST_FOREACH(object, &objects->list, link)
		if (object->scanner == scanner)
			return object;
	return NULL;
}

/* NULL without memory. */
static struct scanner_object *find_or_add(struct scanner_objects *objects, struct scanner *scanner)
{
	struct scanner_object *object = object_of(objects, scanner);

	if (object)
		return object;
	object = calloc(1, sizeof(*object));
	if (!object)
		return NULL;
	object->objects = objects;
	object->scanner = scanner;
	LIST_INSERT_HEAD(&objects->list, object, link);
	return object;
}

static void announce_changes(struct scanner_object *object)
{
	const struct scanner *scanner = object->scanner;
	struct announcement last = object->last, now = {
		.backend = scanner->opened.reader ? scanner->opened.reader->ops : NULL,
		.error = scanner->error,
		.claimed = scanner->known->claimed,
		.disabled = scanner->known->disabled,
	};
	const char *names[6] = { NULL }, **name = names;

	if (now.backend != last.backend || now.error != last.error) {
		*name++ = "Backend";
		*name++ = "State";
		*name++ = "CanBeep";
	}
	if (now.claimed != last.claimed)
		*name++ = "Claimed";
	if (now.disabled != last.disabled)
		*name++ = "Enabled";
	if (!object->announced)
		sd_bus_emit_object_added(object->objects->bus, object->scanner->known->path);
	else if (*names)
		sd_bus_emit_properties_changed_strv(object->objects->bus,
						    object->scanner->known->path, BUS_SCANNER,
						    (char **)names);
	object->announced = true;
	object->last = now;
}

void scanner_object_changed(struct scanner_objects *objects, struct scanner *scanner)
{
	struct scanner_object *object = find_or_add(objects, scanner);

	if (object)
		announce_changes(object);
	else
		log_bug(-ENOMEM, "put a scanner on the bus");
}

void scanner_object_removed(struct scanner_objects *objects, struct scanner *scanner, bool gone)
{
	struct scanner_object *object = object_of(objects, scanner);

	if (!object)
		return;
	if (gone && object->announced)
		sd_bus_emit_object_removed(objects->bus, object->scanner->known->path);
	LIST_REMOVE(object, link);
	free(object);
}
