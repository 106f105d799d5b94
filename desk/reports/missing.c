// SPDX-License-Identifier: MIT
#include "missing.h"

#include "core/common/event.h"
#include "core/common/text.h"
#include "host/event/field.h"
#include "desk/store/copies.h"
#include "desk/store/dismissals.h"
#include "core/rhythm/sightings.h"
#include "core/publication/options.h"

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

/* @gtins leads from a title's key to a barcode of it. */
struct dismissed_listing {
	struct pubscan_event *event;
	const struct pubscan_options *options;
	GHashTable *gtins;
};

static int learn_gtin(void *gtins, const struct copy *copy, int64_t quantity)
{
	int64_t key = (int64_t)sightings_key(copy->code.gtin);

	(void)quantity;
	if (!g_hash_table_contains(gtins, &key))
		g_hash_table_insert(gtins, g_memdup2(&key, sizeof(key)), g_strdup(copy->code.gtin));
	return 0;
}

static void add_dismissal(void *data, const struct dismissal *dismissal)
{
	const struct dismissed_listing *listing = data;
	const char *gtin = g_hash_table_lookup(listing->gtins, &dismissal->title);
	struct title title;

	if (!gtin || !titles_find(listing->options->titles, gtin, &title))
		return;
	pubscan_event_open(listing->event, NULL, PUBSCAN_RECORD);
	event_put(listing->event, "title", title.name);
	event_put(listing->event, "gtin", gtin);
	if (text_starts(dismissal->issue, "after "))
		event_put(listing->event, "weekday_of", dismissal->issue + strlen("after "));
	else
		event_put(listing->event, "issue", dismissal->issue);
	pubscan_event_close(listing->event);
}

int missing_add_dismissed(struct tally *tally, const struct pubscan_options *options,
			  struct pubscan_event *event)
{
	g_autoptr(GHashTable) gtins =
		g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free);

	TRY(copies_visit_arrived(tally, "", 0, learn_gtin, gtins));
	pubscan_event_open(event, "dismissed", PUBSCAN_LIST);
	TRY(dismissals_visit(tally, add_dismissal,
			     &(struct dismissed_listing){ event, options, gtins }));
	pubscan_event_close(event);
	return 0;
}
