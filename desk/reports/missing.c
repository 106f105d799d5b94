// SPDX-License-Identifier: MIT
#include "missing.h"

#include "core/common/event.h"
#include "core/common/text.h"
#include "host/event/field.h"

const struct sheet_column missing_columns[] = {
	{ "title", CELL_TITLE, N_("Title") },
	{ "issn", CELL_TEXT, "ISSN" },
	{ "issue", CELL_ISSUE, N_("Issue") },
	{ .name = "issue_start" },
	{ .name = "issue_end" },
	{ "barcode", CELL_BARCODE, N_("Barcode") },
	{ "overdue_since", CELL_DAY, N_("Overdue since") },
	{ 0 },
};

struct listing {
	struct pubscan_event *event;
	int today;
};

static int add_line(void *data, const struct missing_issue *issue)
{
	static const char *const names[] = { "title",	  "issn", "issue", "issue_start",
					     "issue_end", "gtin", "addon" };
	const struct listing *listing = data;

	if (issue->is_dismissed || issue->is_off || issue->overdue > listing->today)
		return 0;
	pubscan_event_open(listing->event, NULL, PUBSCAN_RECORD);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		event_put(listing->event, names[i], field_text(issue->event, names[i]));
	event_put_day(listing->event, "overdue_since", issue->overdue);
	pubscan_event_close(listing->event);
	return 0;
}

int missing_add_lines(struct tally *tally, const struct pubscan_options *options,
		      struct pubscan_event *event)
{
	int64_t undated = 0;
	int titles;

	pubscan_event_open(event, "lines", PUBSCAN_LIST);
	titles = TRY(holdings_visit_gaps(tally, options, "", options->on, &undated, add_line,
					 &(struct listing){ event, options->on }));
	pubscan_event_close(event);
	if (undated)
		pubscan_event_add_integer(event, "undated", undated);
	return event_finish(event) < 0 ? sql_no_memory(&tally->sql) : titles;
}
