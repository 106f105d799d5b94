// SPDX-License-Identifier: MIT
#include "status.h"

#include "host/common/util.h"
#include "host/event/field.h"

/* A scanner is "claimed" when another program has it. */
static const char *state_of_scanner(const struct watch *watch, const struct roster_entry *entry)
{
	const struct roster *roster = watch->roster;
	bool is_kept = watch->is_leaving && entry->was_ours && *roster->options->purpose;

	if (roster_leaves_alone(roster, entry))
		return "claimed";
	if (roster_lacks(roster, entry))
		return "failed";
	if (!roster->options->claim && !is_kept && field_number(entry->properties, "Claimed"))
		return "claimed";
	if (!field_number(entry->properties, "Enabled"))
		return "disabled";
	return field_text(entry->properties, "State");
}

static bool has_scanner(const struct watch *watch, const char *state)
{
	const struct roster_entry *entry;

	TAILQ_FOREACH(entry, &watch->roster->list, link)
		if (entry->is_present && strcmp(state_of_scanner(watch, entry), state) == 0)
			return true;
	return false;
}

static const char *state_of(const struct watch *watch)
{
	if (watch->cause)
		return strcmp(watch->cause, "permission") == 0 ? "refused" : "daemon-away";
	if (has_scanner(watch, "reading"))
		return "ready";
	if (has_scanner(watch, "claimed") || roster_is_shut_out(watch->roster))
		return "busy";
	return "no-scanner";
}

static void add_text(struct pubscan_event *event, const char *name, const char *text)
{
	if (text && *text)
		pubscan_event_add_string(event, name, text);
}

static int add_scanners(struct pubscan_event *event, const struct watch *watch)
{
	const struct roster *roster = watch->roster;
	const struct roster_entry *entry;

	pubscan_event_open(event, "scanners", PUBSCAN_LIST);
	TAILQ_FOREACH(entry, &roster->list, link) {
		if (!entry->is_present)
			continue;
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		add_text(event, "id", entry->id);
		add_text(event, "name", field_text(entry->properties, "Name"));
		add_text(event, "state", state_of_scanner(watch, entry));
		if (roster_leaves_alone(roster, entry) || roster_lacks(roster, entry))
			add_text(event, "refusal", entry->refusal);
		pubscan_event_close(event);
	}
	return pubscan_event_close(event);
}

/* An event's last addition fails if any has. */
static int describe(struct pubscan_event *event, const struct watch *watch)
{
	const struct sequence *sequence = watch->sequence;
	const struct roster *roster = watch->roster;
	char cursor[BUS_CURSOR_SIZE];

	pubscan_event_clear(event);
	add_text(event, "state", state_of(watch));
	pubscan_event_add_integer(event, "missed", sequence->missed != NULL);
	add_text(event, "cause", watch->cause ?: roster_is_shut_out(roster) ? "claimed" : NULL);
	add_text(event, "message", sequence->missed ?: watch->cause ? watch->message : NULL);
	add_scanners(event, watch);
	cursor_format(&sequence->done, cursor);
	add_text(event, "cursor", sequence->is_joined ? cursor : NULL);
	add_text(event, "stray", sequence->stray);
	return pubscan_event_add_integer(event, "claim",
					 roster->options->claim || watch->is_leaving);
}

static bool are_alike(const struct pubscan_value *one, const struct pubscan_value *other)
{
	if (pubscan_value_integer(one) != pubscan_value_integer(other) ||
	    strcmp(pubscan_value_string(one) ?: "", pubscan_value_string(other) ?: "") != 0)
		return false;
	one = pubscan_value_first(one);
	other = pubscan_value_first(other);
	for (; one && other; one = pubscan_value_next(one), other = pubscan_value_next(other))
		if (!are_alike(one, other))
			return false;
	return !one && !other;
}

static bool has_changed(const struct status *status)
{
	static const char *const names[] = { "state", "cause", "scanners", "claim" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!are_alike(field_find(status->told, names[i]),
			       field_find(status->draft, names[i])))
			return true;
	return false;
}

/* In the middle of a look, the scanners are half known. A loss is told at its end. */
static bool is_whole(const struct watch *watch)
{
	if (watch->looking)
		return watch->cause &&
		       (!watch->sequence->missed || strcmp(watch->cause, "silent") == 0);
	return watch->cause || watch->is_settled;
}

int status_take(struct status *status, struct watch *watch)
{
	struct sequence *sequence = watch->sequence;
	struct pubscan_event *draft = status->draft;
	bool must_tell = sequence->missed || sequence->stray || watch->has_left;

	if (!sequence->stray && field_find(status->told, "state") &&
	    !(is_whole(watch) && (watch->has_news || must_tell)))
		return 0;
	TRY(describe(draft, watch));
	watch->has_news = watch->has_left = false;
	sequence->missed = sequence->stray = NULL;
	if (!must_tell && !has_changed(status))
		return 0;
	status->draft = status->told;
	status->told = draft;
	return 1;
}
