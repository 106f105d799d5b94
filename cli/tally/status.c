// SPDX-License-Identifier: MIT
#include "status.h"

#include "host/event/field.h"

enum status {
	DUE,
	ON_SALE,
	NO_ADDON,
	UNLISTED,
	UNDATED,
	OLD,
	CLOCK_UNSET,
	UNREADABLE
};

/* The words are stored in tallies, and never change. */
static const struct {
	const char *word, *text;
} statuses[] = {
	[DUE] = { STATUS_DUE, "due" },
	[ON_SALE] = { "on-sale", "still on sale" },
	[NO_ADDON] = { "no-addon", "no add-on" },
	[UNLISTED] = { "unlisted", "not in the title list" },
	[UNDATED] = { "undated", "issue unknown" },
	[OLD] = { "old", "unusually old" },
	[CLOCK_UNSET] = { "clock-unset", "the clock was wrong" },
	[UNREADABLE] = { "unreadable", "not a valid code" },
};

static enum status judge_copy(const struct pubscan_event *event, bool listed)
{
	if (!field_find(event, "gtin"))
		return UNREADABLE;
	if (field_equals(event, "issue_status", "no-addon"))
		return NO_ADDON;
	if (!listed)
		return UNLISTED;
	if ((field_find(event, "issue_status") && !field_find(event, "issue")) ||
	    field_has_warning(event, "periodicity-inferred"))
		return UNDATED;
	if (field_find(event, "sale_status") && field_has_warning(event, "clock-unset"))
		return CLOCK_UNSET;
	if (field_has_warning(event, "issue-old"))
		return OLD;
	return field_equals(event, "sale_status", "on-sale") ? ON_SALE : DUE;
}

const char *status_of(const struct pubscan_event *event, bool listed)
{
	return statuses[judge_copy(event, listed)].word;
}

const char *status_describe(const char *status)
{
	for (size_t i = 0; i < ARRAY_SIZE(statuses); i++)
		if (strcmp(statuses[i].word, status) == 0)
			return statuses[i].text;
	return status;
}
