// SPDX-License-Identifier: MIT
/* Which issue of a serial this is, or why that cannot be said. */
#include "event.h"
#include "item.h"
#include "text.h"

struct candidate {
	enum periodicity periodicity;
	struct issue issue;
};

static void put_period(const struct issue *issue, struct pubscan_event *event)
{
	event_put(event, "issue", issue->name);
	if (issue->start) {
		event_put_day(event, "issue_start", issue->start);
		event_put_day(event, "issue_end", issue->end);
	}
	if (issue->number)
		pubscan_event_add_integer(event, "issue_number", issue->number);
	if (issue->year)
		pubscan_event_add_integer(event, "issue_year", issue->year);
}

static void put_issue(const struct item *item, const struct scheme *scheme, const char *digits,
		      struct pubscan_event *event)
{
	struct issue issue;

	if (!scheme) {
		event_put(event, "issue_status", "unknown-scheme");
		return;
	}
	if (!scheme_decode(scheme, &item->schedule, digits, &issue)) {
		event_put(event, "issue_status", "invalid-addon");
		return;
	}
	event_put(event, "issue_status", issue.start ? "dated" : "numbered");
	put_period(&issue, event);
	if (issue.start) {
		int off_sale = issue.end + 1 + item->title.off_sale_days;

		event_put(event, "sale_status",
			  item->schedule.on < off_sale ? "on-sale" : "off-sale");
		event_put_day(event, "off_sale", off_sale);
		if (!item->schedule.periodicity)
			pubscan_event_warn(event, "periodicity-unknown");
	}
	if (issue.weekday_unknown)
		pubscan_event_warn(event, "weekday-unknown");
	if (issue.old)
		pubscan_event_warn(event, "issue-old");
}

static int distance(const struct issue *issue, int on)
{
	return on < issue->start ? issue->start - on : on > issue->end ? on - issue->end : 0;
}

/* Keeps the nearest first, and among equals the order of arrival. */
static void insert(struct candidate *candidates, size_t count, const struct candidate *added,
		   int on)
{
	for (; count && distance(&candidates[count - 1].issue, on) > distance(&added->issue, on);
	     count--)
		candidates[count] = candidates[count - 1];
	candidates[count] = *added;
}

static void put_candidates(const struct item *item, struct pubscan_event *event)
{
	struct candidate candidates[PERIODICITIES];
	struct schedule schedule = item->schedule;
	const char *addon = item->code.addon, *status = "invalid-addon";
	size_t count = 0;

	for (schedule.periodicity = DAILY; schedule.periodicity < PERIODICITIES;
	     schedule.periodicity++) {
		const struct scheme *scheme =
			profile_scheme(item->profile, schedule.periodicity, strlen(addon));
		struct candidate candidate = { .periodicity = schedule.periodicity };

		if (!scheme)
			status = "unknown-scheme";
		/* Nearly any add-on can be a running number: say so only if it can be no date. */
		else if (scheme_decode(scheme, &schedule, addon, &candidate.issue) &&
			 (candidate.issue.start || (schedule.periodicity == NUMBERED && !count)))
			insert(candidates, count++, &candidate, schedule.on);
	}
	event_put(event, "issue_status", count ? "ambiguous" : status);
	if (!count)
		return;
	pubscan_event_open(event, "candidates", PUBSCAN_LIST);
	for (size_t i = 0; i < count; i++) {
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		event_put(event, "periodicity", periodicity_name(candidates[i].periodicity));
		put_period(&candidates[i].issue, event);
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
}

void serial_describe(const struct item *item, struct pubscan_event *event)
{
	const char *addon = item->code.addon;
	size_t len = strlen(addon);

	if (item->market->date.pattern)
		put_issue(item, item_has_date_in_code(item) ? &item->market->date : NULL,
			  item->code.gtin, event);
	else if (!len)
		event_put(event, "issue_status", "no-addon");
	else if (len == 5 && item->title.addon5)
		put_issue(item, &(struct scheme){ item->title.addon5, NULL }, addon, event);
	else if (item->schedule.periodicity)
		put_issue(item, profile_scheme(item->profile, item->schedule.periodicity, len),
			  addon, event);
	else
		put_candidates(item, event);
}
