// SPDX-License-Identifier: MIT
#include "roster.h"

#include <errno.h>

#include "host/common/util.h"
#include "host/event/field.h"

/* For theirs_until, as long as it is not known. */
#define UNSETTLED UINT64_MAX

struct roster_entry *roster_find(const struct roster *roster, const char *id)
{
	struct roster_entry *entry;

	TAILQ_FOREACH(entry, &roster->list, link)
		if (strcmp(entry->id, id) == 0)
			return entry;
	return NULL;
}

static void entry_free(struct roster_entry *entry)
{
	link_cancel(&entry->claiming);
	pubscan_event_free(entry->properties);
	free(entry->id);
	free(entry->path);
	free(entry);
}

static struct roster_entry *entry_new(const struct roster *roster, const char *id, const char *path)
{
	struct roster_entry *entry = calloc(1, sizeof(*entry));

	if (!entry)
		return NULL;
	entry->id = strdup(id);
	entry->path = strdup(path);
	if (!entry->id || !entry->path) {
		entry_free(entry);
		return NULL;
	}
	entry->is_theirs = client_options_except(roster->options, id);
	if (entry->is_theirs)
		snprintf(entry->refusal, sizeof(entry->refusal), "%s is left to another program",
			 id);
	return entry;
}

static int take_scanner(void *data, const char *path, struct pubscan_event **properties)
{
	const char *id = field_text(*properties, "Id");
	struct roster *roster = data;
	struct roster_entry *entry = roster_find(roster, id);

	if (!client_options_want(roster->options, id))
		return 0;
	if (entry)
		TAILQ_REMOVE(&roster->list, entry, link);
	else
		entry = entry_new(roster, id, path);
	if (!entry)
		return -ENOMEM;
	TAILQ_INSERT_TAIL(&roster->list, entry, link);
	entry->is_present = true;
	pubscan_event_free(entry->properties);
	entry->properties = *properties;
	*properties = NULL;
	return 0;
}

int roster_read(struct roster *roster, sd_bus_message *reply)
{
	roster_unplug_all(roster);
	return bus_read_scanners(reply, take_scanner, roster);
}

static int on_claimed(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	struct roster_entry *entry = data;

	(void)unused;
	link_cancel(&entry->claiming);
	snprintf(entry->refusal, sizeof(entry->refusal), "%s",
		 error ? error->message ?: error->name : "");
	if (sd_bus_error_has_name(error, BUS_ERROR_BUSY)) {
		entry->is_theirs = true;
	} else if (!error) {
		if (entry->is_theirs)
			entry->theirs_until = UNSETTLED;
		entry->is_theirs = false;
		entry->was_ours = true;
	}
	return 1;
}

static int tell(struct roster *roster, const struct roster_entry *entry, const char *member,
		const char *types, unsigned int seconds)
{
	return link_send(roster->link,
			 &(struct link_call){ entry->path, BUS_SCANNER, .member = member }, types,
			 seconds);
}

static int claim(struct roster *roster, struct roster_entry *entry)
{
	const struct client_options *options = roster->options;
	struct link_call call = { entry->path,
				  BUS_SCANNER,
				  "Claim",
				  .slot = &entry->claiming,
				  .on_reply = on_claimed,
				  .data = entry };
	/* After a restart of the bus, the reservation is our own. A purpose is kept instead. */
	bool waits =
		entry->is_theirs || (options->waiting && (*options->purpose || !entry->was_ours));

	if (waits)
		call.member = "ClaimIfFree";
	else if (*options->purpose)
		call.member = "ClaimFor";
	TRY(link_send(roster->link, &call, waits || *options->purpose ? "s" : "",
		      options->purpose));
	return options->linger_s ? tell(roster, entry, "Linger", "u", options->linger_s) : 0;
}

int roster_claim(struct roster *roster, bool again)
{
	struct roster_entry *entry;

	TAILQ_FOREACH(entry, &roster->list, link)
		if (entry->is_present && (again || !entry->is_theirs) &&
		    !client_options_except(roster->options, entry->id))
			TRY(claim(roster, entry));
	return 0;
}

void roster_release(struct roster *roster, unsigned int seconds)
{
	struct roster_entry *entry;

	TAILQ_FOREACH(entry, &roster->list, link)
		if (entry->was_ours || entry->claiming)
			tell(roster, entry, seconds ? "Leave" : "Release", seconds ? "u" : "",
			     seconds);
}

void roster_settle(struct roster *roster, uint64_t last_seq)
{
	struct roster_entry *entry;

	TAILQ_FOREACH(entry, &roster->list, link)
		if (entry->theirs_until == UNSETTLED)
			entry->theirs_until = last_seq;
}

void roster_forget_seqs(struct roster *roster)
{
	struct roster_entry *entry;

	TAILQ_FOREACH(entry, &roster->list, link)
		entry->theirs_until = 0;
}

bool roster_leaves_alone(const struct roster *roster, const struct roster_entry *entry)
{
	return entry->is_theirs && (roster->options->claim || roster->options->is_exclusive);
}

bool roster_lacks(const struct roster *roster, const struct roster_entry *entry)
{
	return roster->options->claim &&
	       (*entry->refusal || !entry->was_ours || !field_number(entry->properties, "Claimed"));
}

bool roster_is_shut_out(const struct roster *roster)
{
	const struct roster_entry *entry;
	bool has_any = false;

	TAILQ_FOREACH(entry, &roster->list, link) {
		if (entry->is_present && !roster_lacks(roster, entry))
			return false;
		has_any |= entry->is_present;
	}
	return has_any;
}

void roster_unplug_all(struct roster *roster)
{
	struct roster_entry *entry;

	TAILQ_FOREACH(entry, &roster->list, link)
		entry->is_present = false;
}

void roster_clear(struct roster *roster)
{
	for (struct roster_entry *entry = TAILQ_FIRST(&roster->list), *next; entry; entry = next) {
		next = TAILQ_NEXT(entry, link);
		entry_free(entry);
	}
}
