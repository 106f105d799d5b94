// SPDX-License-Identifier: MIT
#include "status.h"

#include "client/language/language.h"

static const struct {
	const char *word, *text;
} texts[] = {
	{ STATUS_ON_SALE, N_("still on sale") },
	{ STATUS_LATE, N_("past the deadline") },
	{ STATUS_EXCESS, N_("more than were delivered") },
	{ STATUS_NO_ADDON, N_("no add-on") },
	{ STATUS_UNLISTED, N_("not in the title list") },
	{ STATUS_UNDATED, N_("issue unknown") },
	{ STATUS_OLD, N_("unusually old") },
	{ STATUS_CLOCK_UNSET, N_("the clock was wrong") },
	{ STATUS_UNREADABLE, N_("not a valid code") },
	{ STATUS_NOT_SCANNED, N_("nothing scanned") },
	{ STATUS_NO_NOTE, N_("not on any delivery note") },
	{ STATUS_UNCHECKED, N_("not checked") },
	{ STATUS_ARRIVED, N_("arrived") },
	{ STATUS_SHORT, N_("short") },
	{ STATUS_CAME_LATER, N_("came after the claim") },
	{ STATUS_EXTRA, N_("more than the delivery note has") },
};

const char *status_unless_by_date(const char *status)
{
	if (status_is(status, STATUS_ON_SALE) || status_is(status, STATUS_LATE))
		return NULL;
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		if (status_is(texts[i].word, status))
			return texts[i].word;
	return NULL;
}

const char *status_describe(const char *status)
{
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		if (status_is(texts[i].word, status))
			return _(texts[i].text);
	return status;
}
