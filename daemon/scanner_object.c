// SPDX-License-Identifier: MIT
#include "scanner_object.h"

#include <errno.h>
#include <string.h>

#include "host/settings/framing.h"
#include "claim.h"

static const char *backend_of(const struct scanner *scanner)
{
	if (scanner->reader)
		return scanner->reader->ops->name;
	return kernel_is_usable(scanner->device.transport) ? "kernel" : "userspace";
}

static int append_counters(sd_bus_message *reply, const struct ledger *ledger)
{
	TRY(sd_bus_message_open_container(reply, 'a', "{st}"));
	for (enum counter i = 0; i < N_COUNTERS; i++)
		TRY(sd_bus_message_append(reply, "{st}", ledger_counter_name(i),
					  ledger->counts[i]));
	return sd_bus_message_close_container(reply);
}

static int get_property(sd_bus *bus, const char *path, const char *interface, const char *name,
			sd_bus_message *reply, void *data, sd_bus_error *error)
{
	struct scanner *scanner = data;
	struct pubscan_status status;

	(void)bus, (void)path, (void)interface, (void)error;
	if (strcmp(name, "Id") == 0)
		return sd_bus_message_append(reply, "s", scanner->ledger->id);
	if (strcmp(name, "Name") == 0)
		return sd_bus_message_append(reply, "s", scanner->device.name);
	if (strcmp(name, "Node") == 0)
		return sd_bus_message_append(reply, "s", scanner->device.node);
	if (strcmp(name, "Transport") == 0)
		return sd_bus_message_append(reply, "s", transport_name(scanner->device.transport));
	if (strcmp(name, "Backend") == 0)
		return sd_bus_message_append(reply, "s", backend_of(scanner));
	if (strcmp(name, "State") == 0)
		return sd_bus_message_append(reply, "s", scanner_state(scanner));
	if (strcmp(name, "Enabled") == 0)
		return sd_bus_message_append(reply, "b", !scanner->ledger->disabled);
	if (strcmp(name, "Claimed") == 0)
		return sd_bus_message_append(reply, "b", scanner->ledger->claimant != NULL);
	scanner_status(scanner, false, &status);
	if (strcmp(name, "CanBeep") == 0)
		return sd_bus_message_append(reply, "b",
					     !!(status.triggers & (PUBSCAN_TRIGGER_GOOD_BEEP |
								   PUBSCAN_TRIGGER_ERROR_BEEP)));
	return append_counters(reply, scanner->ledger);
}

static int check_not_claimed_by_other(const struct scanner *scanner, sd_bus_message *call,
				      sd_bus_error *error)
{
	if (!scanner->ledger->claimant ||
	    claim_is_held_by(scanner->ledger, sd_bus_message_get_sender(call)))
		return 0;
	return sd_bus_error_setf(error, BUS_ERROR_BUSY, "%s is claimed by another client",
				 scanner->ledger->id);
}

static int set_enabled(sd_bus *bus, const char *path, const char *interface, const char *name,
		       sd_bus_message *call, void *data, sd_bus_error *error)
{
	struct scanner *scanner = data;
	int enabled;

	(void)bus, (void)path, (void)interface, (void)name;
	TRY(check_not_claimed_by_other(scanner, call, error));
	TRY(sd_bus_message_read(call, "b", &enabled));
	scanner_drain(scanner);
	scanner->ledger->disabled = !enabled;
	scanner_update(scanner);
	return 0;
}

static int refuse_claim(struct scanner *scanner, sd_bus_error *error)
{
	int cause = scanner->error;

	claim_end(scanner->ledger);
	if (cause == -EBUSY)
		return sd_bus_error_setf(error, BUS_ERROR_BUSY, "another program has %s open",
					 scanner->device.node);
	return sd_bus_error_setf(error, cause == -ENODEV ? BUS_ERROR_ABSENT : BUS_ERROR_DEVICE,
				 "cannot read %s: %s", scanner->device.node, strerror(-cause));
}

static int method_claim(sd_bus_message *call, void *data, sd_bus_error *error)
{
	CLEANUP(sd_bus_creds_unrefp) sd_bus_creds *creds = NULL;
	struct scanner *scanner = data;
	uid_t uid;

	TRY(check_not_claimed_by_other(scanner, call, error));
	if (!scanner->ledger->claimant) {
		TRY(sd_bus_query_sender_creds(call, SD_BUS_CREDS_EUID, &creds));
		TRY(sd_bus_creds_get_euid(creds, &uid));
		TRY(claim_take(scanner->ledger, sd_bus_message_get_sender(call), uid));
		if (!scanner->reader)
			return refuse_claim(scanner, error);
	}
	return sd_bus_reply_method_return(call, NULL);
}

static int method_release(sd_bus_message *call, void *data, sd_bus_error *error)
{
	struct scanner *scanner = data;

	if (!claim_is_held_by(scanner->ledger, sd_bus_message_get_sender(call)))
		return sd_bus_error_setf(error, BUS_ERROR_NOT_CLAIMED, "you hold no claim on %s",
					 scanner->ledger->id);
	claim_end(scanner->ledger);
	return sd_bus_reply_method_return(call, NULL);
}

static int method_beep(sd_bus_message *call, void *data, sd_bus_error *error)
{
	struct scanner *scanner = data;
	const char *kind;
	int r;

	TRY(sd_bus_message_read(call, "s", &kind));
	if (strcmp(kind, "good") != 0 && strcmp(kind, "error") != 0)
		return sd_bus_error_set(error, SD_BUS_ERROR_INVALID_ARGS,
					"a beep is \"good\" or \"error\"");
	TRY(check_not_claimed_by_other(scanner, call, error));
	r = scanner_beep(scanner,
			 *kind == 'g' ? PUBSCAN_TRIGGER_GOOD_BEEP : PUBSCAN_TRIGGER_ERROR_BEEP);
	if (r == -EOPNOTSUPP)
		return sd_bus_error_setf(error, BUS_ERROR_NOT_SUPPORTED, "%s has no %s beep",
					 scanner->ledger->id, kind);
	if (r < 0)
		return sd_bus_error_setf(error, BUS_ERROR_DEVICE, "%s did not take the beep: %s",
					 scanner->ledger->id, strerror(-r));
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
	SD_BUS_PROPERTY("Counters", "a{st}", get_property, 0, 0),
	SD_BUS_METHOD("Claim", "", "", method_claim, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD("Release", "", "", method_release, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_NAMES("Beep", "s", SD_BUS_PARAM(kind), "", , method_beep,
				 SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_SIGNAL_WITH_NAMES("Scanned", "a{sv}", SD_BUS_PARAM(event), 0),
	SD_BUS_VTABLE_END,
};

static int find(sd_bus *bus, const char *path, const char *interface, void *data, void **found,
		sd_bus_error *error)
{
	struct daemon *daemon = data;
	struct scanner *scanner;

	(void)bus, (void)interface;
	LIST_FOREACH(scanner, &daemon->scanners, link) {
		if (strcmp(scanner->path, path) == 0) {
			*found = scanner;
			return 1;
		}
	}
	if (strcmp(path, BUS_SCANNERS) == 0)
		return 0;
	return sd_bus_error_set(error, BUS_ERROR_ABSENT, "no such scanner is plugged in");
}

static int enumerate(sd_bus *bus, const char *prefix, void *data, char ***paths,
		     sd_bus_error *error)
{
	struct daemon *daemon = data;
	struct scanner *scanner;
	size_t count = 0;

	(void)bus, (void)prefix, (void)error;
	LIST_FOREACH(scanner, &daemon->scanners, link)
		count++;
	*paths = calloc(count + 1, sizeof(**paths));
	if (!*paths)
		return -ENOMEM;
	count = 0;
	LIST_FOREACH(scanner, &daemon->scanners, link) {
		(*paths)[count] = strdup(scanner->path);
		count += (*paths)[count] != NULL;
	}
	return 0;
}

int scanner_object_register(struct daemon *daemon)
{
	TRY(sd_bus_add_fallback_vtable(daemon->bus, NULL, BUS_SCANNERS, BUS_SCANNER, vtable, find,
				       daemon));
	return sd_bus_add_node_enumerator(daemon->bus, NULL, BUS_SCANNERS, enumerate, daemon);
}

void scanner_object_changed(struct scanner *scanner)
{
	struct announcement last = scanner->last, now = {
		.backend = scanner->reader ? scanner->reader->ops : NULL,
		.error = scanner->error,
		.claimed = scanner->ledger->claimant,
		.disabled = scanner->ledger->disabled,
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
	if (!scanner->announced)
		sd_bus_emit_object_added(scanner->daemon->bus, scanner->path);
	else if (*names)
		sd_bus_emit_properties_changed_strv(scanner->daemon->bus, scanner->path,
						    BUS_SCANNER, (char **)names);
	scanner->announced = true;
	scanner->last = now;
}

void scanner_object_removed(struct scanner *scanner)
{
	if (scanner->announced)
		sd_bus_emit_object_removed(scanner->daemon->bus, scanner->path);
}
