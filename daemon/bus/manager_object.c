// SPDX-License-Identifier: MIT
#include "manager_object.h"

#include <errno.h>
#include <string.h>

#include "daemon/backlog/entry_event.h"
#include "daemon/backlog/privacy.h"
#include "connection.h"
#include "in_force.h"

/* Half of what the system bus allows a message. */
#define REPLY_SIZE_MAX (16 * 1024 * 1024L)

/* Reads a variant as text: a weekday is as likely to come as a number. */
static int read_option_value(sd_bus_message *call, char number[24], const char **value)
{
	union {
		uint8_t y;
		int16_t n;
		uint16_t q;
		int32_t i;
		uint32_t u;
		int64_t x;
	} any;
	const char *type;

	TRY(sd_bus_message_peek_type(call, NULL, &type));
	if (*type == 's')
		return sd_bus_message_read(call, "v", type, value);
	if (!strchr("ynqiuxt", *type))
		return -EINVAL;
	TRY(sd_bus_message_read(call, "v", type, &any));
	snprintf(number, 24, "%lld",
		 *type == 'y'	     ? any.y :
		 strchr("nq", *type) ? any.n :
		 strchr("iu", *type) ? any.i :
				       (long long)any.x);
	*value = number;
	return 0;
}

static int read_options(sd_bus_message *call, struct pubscan_options *options, bool *has_date,
			sd_bus_error *error)
{
	TRY(sd_bus_message_enter_container(call, 'a', "{sv}"));
	while (TRY(sd_bus_message_enter_container(call, 'e', "sv"))) {
		const char *name, *value, *expected;
		char number[24];

		TRY(sd_bus_message_read(call, "s", &name));
		*has_date |= strcmp(name, "on") == 0;
		expected = pubscan_options_expected(name);
		if (!expected)
			return sd_bus_error_setf(
				error, SD_BUS_ERROR_INVALID_ARGS,
				"there is no option '%s'; use on, profile, periodicity, weekday or local_codes",
				name);
		if (read_option_value(call, number, &value) < 0 ||
		    pubscan_options_set(options, name, value) < 0)
			return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS,
						 "option '%s' must be %s", name, expected);
		TRY(sd_bus_message_exit_container(call));
	}
	return sd_bus_message_exit_container(call);
}

static int method_decode(sd_bus_message *call, void *data, sd_bus_error *error)
{
	CLEANUP(pubscan_options_freep) struct pubscan_options *options = NULL;
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	struct manager_object *manager = data;
	bool has_date = false;
	const char *code;

	TRY(sd_bus_message_read(call, "s", &code));
	if (strlen(code) > PUBSCAN_RAW_MAX)
		return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS,
					 "a code has at most %d bytes", PUBSCAN_RAW_MAX);
	TRY(lists_make_options(&manager->config->lists, config_time(manager->config, time(NULL)),
			       &options));
	TRY(read_options(call, options, &has_date, error));
	TRY(pubscan_decode(options, code, strlen(code), manager->event));
	if (!has_date && time(NULL) < manager->config->earliest)
		TRY(pubscan_event_warn(manager->event, "clock-unset"));
	TRY(sd_bus_message_new_method_return(call, &reply));
	TRY(bus_append_event(reply, manager->event));
	return sd_bus_send(NULL, reply, NULL);
}

struct catch_up {
	struct manager_object *manager;
	const char *caller;
	/* For GetScansFor and GetScansWith, with the caller's user; else "". */
	const char *purpose;
	uid_t uid;
	bool with_everyones;
	/* For GetAllScans. */
	bool is_for_log;
	sd_bus_message *reply;
	ssize_t size;
	bool missed;
};

/*
 * A scan made under a claim is for that user alone. If the claim had a purpose, the caller has to
 * name it. Otherwise the caller has to hold the claim again.
 */
static bool may_see(const struct catch_up *catch_up, const struct backlog_entry *entry)
{
	const struct claim *claim;

	if (catch_up->with_everyones && entry->claim_uid == NOT_CLAIMED)
		return true;
	if (strcmp(entry->purpose, catch_up->purpose) != 0)
		return false;
	if (*entry->purpose)
		return entry->claim_uid == catch_up->uid;
	if (entry->claim_uid == NOT_CLAIMED)
		return true;
	claim = claims_find(catch_up->manager->claims, entry->scanner);
	return claim_is_held_by(claim, catch_up->caller) && claim->terms.uid == entry->claim_uid;
}

static bool may_be_logged(const struct backlog_entry *entry, const struct pubscan_event *event)
{
	return privacy_is_publication(event) ||
	       (entry->claim_uid == NOT_CLAIMED && !privacy_may_be_card(event));
}

static int append_scan(void *data, const struct backlog_entry *entry,
		       const struct pubscan_record *record)
{
	struct catch_up *catch_up = data;

	if (!catch_up->is_for_log && !may_see(catch_up, entry))
		return 0;
	TRY(entry_to_event(catch_up->manager->config->options, entry, record, record->raw,
			   catch_up->manager->event));
	if (catch_up->is_for_log && !may_be_logged(entry, catch_up->manager->event))
		return 0;
	if (catch_up->missed)
		TRY(pubscan_event_warn(catch_up->manager->event, "missed-scans"));
	catch_up->missed = false;
	catch_up->size += TRY(bus_append_event(catch_up->reply, catch_up->manager->event));
	return catch_up->size > REPLY_SIZE_MAX;
}

/* Reads the call's after_seq, and answers it. */
static int reply_with_scans(sd_bus_message *call, struct catch_up *catch_up)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	uint64_t after_seq;

	TRY(sd_bus_message_read(call, "t", &after_seq));
	TRY(sd_bus_message_new_method_return(call, &reply));
	catch_up->caller = sd_bus_message_get_sender(call);
	catch_up->reply = reply;
	catch_up->missed = backlog_has_missed(catch_up->manager->backlog, after_seq);
	TRY(sd_bus_message_open_container(reply, 'a', "a{sv}"));
	TRY(backlog_read(catch_up->manager->backlog, after_seq, append_scan, catch_up));
	TRY(sd_bus_message_close_container(reply));
	return sd_bus_send(NULL, reply, NULL);
}

static int method_get_scans(sd_bus_message *call, void *data, sd_bus_error *error)
{
	(void)error;
	return reply_with_scans(call, &(struct catch_up){ .manager = data, .purpose = "" });
}

static int method_get_scans_for(sd_bus_message *call, void *data, sd_bus_error *error)
{
	struct catch_up catch_up = { .manager = data };

	catch_up.with_everyones = sd_bus_message_is_method_call(call, NULL, "GetScansWith");
	TRY(claims_read_purpose(call, false, &catch_up.purpose, error));
	TRY(connection_caller_uid(call, &catch_up.uid));
	return reply_with_scans(call, &catch_up);
}

/* Those who pass could read the daemon's files anyway. */
static int require_root(sd_bus_message *call, sd_bus_error *error)
{
	uid_t uid;

	TRY(connection_caller_uid(call, &uid));
	if (uid == 0 || uid == geteuid())
		return 0;
	return sd_bus_error_set(error, SD_BUS_ERROR_ACCESS_DENIED, BUS_FOR_ROOT_TEXT);
}

static int method_get_all_scans(sd_bus_message *call, void *data, sd_bus_error *error)
{
	struct manager_object *manager = data;

	TRY(require_root(call, error));
	if (manager->config->lists.cards_in_doubt)
		return sd_bus_error_set(
			error, BUS_ERROR_BAD_FILE,
			"the settings that tell cards apart have a fault, so these scans wait until it is mended; see 'pubscan check'");
	return reply_with_scans(call, &(struct catch_up){ manager, .is_for_log = true });
}

static int append_sighting(void *reply, const char *day, const char *gtin, const char *addon,
			   u32 count)
{
	return sd_bus_message_append(reply, "(sssu)", day, gtin, addon, count);
}

static int reply_with_sightings(sd_bus_message *call, struct rhythms *rhythms, bool all)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	const struct ledger *ledger;
	int r;

	TRY(sd_bus_message_new_method_return(call, &reply));
	TRY(sd_bus_message_open_container(reply, 'a', "(sssu)"));
	ledger = rhythms_lock(rhythms);
	r = sightings_visit(all ? &ledger->all.sightings : &ledger->unclaimed.sightings,
			    append_sighting, reply);
	rhythms_unlock(rhythms);
	TRY(r);
	TRY(sd_bus_message_close_container(reply));
	return sd_bus_send(NULL, reply, NULL);
}

static int method_get_sightings(sd_bus_message *call, void *data, sd_bus_error *error)
{
	(void)error;
	return reply_with_sightings(call, ((struct manager_object *)data)->rhythms, false);
}

static int method_get_all_sightings(sd_bus_message *call, void *data, sd_bus_error *error)
{
	TRY(require_root(call, error));
	return reply_with_sightings(call, ((struct manager_object *)data)->rhythms, true);
}

static int method_get_lists(sd_bus_message *call, void *data, sd_bus_error *error)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;

	(void)error;
	TRY(sd_bus_message_new_method_return(call, &reply));
	TRY(in_force_append(reply, ((struct manager_object *)data)->config));
	return sd_bus_send(NULL, reply, NULL);
}

struct waiting_reload {
	LIST_ENTRY(waiting_reload) link;
	sd_bus_message *call;
	u64 ticket;
	/* Of reading the settings. */
	int result;
	struct problems problems;
};

static int method_reload(sd_bus_message *call, void *data, sd_bus_error *error)
{
	struct waiting_reload *waiting = calloc(1, sizeof(*waiting));
	struct manager_object *manager = data;

	(void)error;
	if (!waiting)
		return -ENOMEM;
	waiting->call = sd_bus_message_ref(call);
	waiting->result = manager->reload(manager->data, &waiting->problems, &waiting->ticket);
	LIST_INSERT_HEAD(&manager->reloads, waiting, link);
	return 1;
}

static void answer_reload(sd_bus_message *call, int result, const struct problems *problems)
{
	if (result < 0)
		sd_bus_reply_method_errorf(call, BUS_ERROR_BAD_FILE, "%s",
					   problems->count ? problems->last : strerror(-result));
	else
		sd_bus_reply_method_return(call, NULL);
}

void manager_object_loaded(struct manager_object *manager, const struct load *load)
{
	for (struct waiting_reload *each = LIST_FIRST(&manager->reloads), *next; each;
	     each = next) {
		next = LIST_NEXT(each, link);
		if (load && load->ticket < each->ticket)
			continue;
		if (load && each->result < 0)
			answer_reload(each->call, each->result, &each->problems);
		else if (load)
			answer_reload(each->call, load->result, &load->problems);
		LIST_REMOVE(each, link);
		sd_bus_message_unref(each->call);
		free(each);
	}
}

static int get_property(sd_bus *bus, const char *path, const char *interface, const char *name,
			sd_bus_message *reply, void *data, sd_bus_error *error)
{
	const struct manager_object *manager = data;
	char id[SD_ID128_STRING_MAX];

	(void)bus, (void)path, (void)interface, (void)error;
	if (strcmp(name, "BacklogId") == 0)
		return sd_bus_message_append(reply, "s",
					     sd_id128_to_string(backlog_id(manager->backlog), id));
	if (strcmp(name, "Version") == 0)
		return sd_bus_message_append(reply, "s", VERSION);
	return sd_bus_message_append(reply, "t",
				     strcmp(name, "FirstSeq") == 0 ?
					     backlog_first_seq(manager->backlog) :
					     backlog_last_seq(manager->backlog));
}

/* Who may call is the bus policy's decision. */
static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_PROPERTY("Version", "s", get_property, 0, SD_BUS_VTABLE_PROPERTY_CONST),
	SD_BUS_PROPERTY("BacklogId", "s", get_property, 0, SD_BUS_VTABLE_PROPERTY_CONST),
	SD_BUS_PROPERTY("FirstSeq", "t", get_property, 0, 0),
	SD_BUS_PROPERTY("LastSeq", "t", get_property, 0, 0),
	SD_BUS_METHOD_WITH_NAMES("Decode", "sa{sv}", SD_BUS_PARAM(code) SD_BUS_PARAM(options),
				 "a{sv}", SD_BUS_PARAM(event), method_decode,
				 SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_NAMES("GetScans", "t", SD_BUS_PARAM(after_seq), "aa{sv}",
				 SD_BUS_PARAM(events), method_get_scans,
				 SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_NAMES("GetScansFor", "st", SD_BUS_PARAM(purpose) SD_BUS_PARAM(after_seq),
				 "aa{sv}", SD_BUS_PARAM(events), method_get_scans_for,
				 SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_NAMES(
		"GetScansWith", "st", SD_BUS_PARAM(purpose) SD_BUS_PARAM(after_seq), "aa{sv}",
		SD_BUS_PARAM(events), method_get_scans_for, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_NAMES("GetAllScans", "t", SD_BUS_PARAM(after_seq), "aa{sv}",
				 SD_BUS_PARAM(events), method_get_all_scans,
				 SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_NAMES("GetSightings", "", "", "a(sssu)", SD_BUS_PARAM(sightings),
				 method_get_sightings, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_NAMES("GetAllSightings", "", "", "a(sssu)", SD_BUS_PARAM(sightings),
				 method_get_all_sightings, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_NAMES("GetLists", "", "", "a{ss}", SD_BUS_PARAM(settings),
				 method_get_lists, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD("Reload", "", "", method_reload, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_VTABLE_END,
};

int manager_object_register(struct manager_object *manager, sd_bus *bus)
{
	TRY(sd_bus_add_object_manager(bus, NULL, BUS_ROOT));
	return sd_bus_add_object_vtable(bus, NULL, BUS_ROOT, BUS_MANAGER, vtable, manager);
}
