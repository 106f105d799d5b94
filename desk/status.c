// SPDX-License-Identifier: MIT
#include "status.h"

#include "host/common/util.h"

static const struct {
	const char *word, *text;
} texts[] = {
	{ STATUS_ON_SALE, "still on sale" },
	{ STATUS_LATE, "past the deadline" },
	{ STATUS_EXCESS, "more than were delivered" },
	{ STATUS_NO_ADDON, "no add-on" },
	{ STATUS_UNLISTED, "not in the title list" },
	{ STATUS_UNDATED, "issue unknown" },
	{ STATUS_OLD, "unusually old" },
	{ STATUS_CLOCK_UNSET, "the clock was wrong" },
	{ STATUS_UNREADABLE, "not a valid code" },
	{ STATUS_NOT_SCANNED, "nothing scanned" },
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
			return texts[i].text;
	return status;
}
