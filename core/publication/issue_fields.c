// SPDX-License-Identifier: MIT
#include "issue_fields.h"

#include "core/common/event.h"
#include "core/common/text.h"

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

static void put_issue(const struct publication *publication, const struct scheme *scheme,
		      const char *digits, struct pubscan_event *event)
{
	struct issue issue;

	if (!scheme) {
		event_put(event, "issue_status", "unknown-scheme");
		return;
	}
	if (!scheme_decode(scheme, &publication->schedule, digits, &issue)) {
		event_put(event, "issue_status", "invalid-addon");
		return;
	}
	event_put(event, "issue_status", issue.start ? "dated" : "numbered");
	put_period(&issue, event);
	if (issue.start) {
		int off_sale = issue.end + 1 + publication->title.off_sale_days;

		event_put(event, "sale_status",
			  publication->schedule.on < off_sale ? "on-sale" : "off-sale");
		event_put_day(event, "off_sale", off_sale);
		if (!publication->schedule.periodicity)
			pubscan_event_warn(event, "periodicity-unknown");
	}
	if (issue.weekday_unknown)
		pubscan_event_warn(event, "weekday-unknown");
	if (issue.old)
		pubscan_event_warn(event, "issue-old");
}

static int days_away(const struct issue *issue, int on)
{
	return on < issue->start ? issue->start - on : on > issue->end ? on - issue->end : 0;
}

/* Keeps the nearest first, and among equals the order of arrival. */
static void insert_candidate(struct candidate *candidates, size_t count,
			     const struct candidate *added, int on)
{
	for (; count && days_away(&candidates[count - 1].issue, on) > days_away(&added->issue, on);
	     count--)
		candidates[count] = candidates[count - 1];
	candidates[count] = *added;
}

static void put_candidates(const struct publication *publication, struct pubscan_event *event)
{
	struct candidate candidates[PERIODICITIES];
	struct schedule schedule = publication->schedule;
	const char *addon = publication->code.addon, *status = "invalid-addon";
	size_t count = 0;

	for (schedule.periodicity = DAILY; schedule.periodicity < PERIODICITIES;
	     schedule.periodicity++) {
		const struct scheme *scheme =
			profile_scheme(publication->profile, schedule.periodicity, strlen(addon));
		struct candidate candidate = { .periodicity = schedule.periodicity };

		if (!scheme)
			status = "unknown-scheme";
		/* Nearly any add-on can be a running number: say so only if it can be no date. */
		else if (scheme_decode(scheme, &schedule, addon, &candidate.issue) &&
			 (candidate.issue.start || (schedule.periodicity == NUMBERED && !count)))
			insert_candidate(candidates, count++, &candidate, schedule.on);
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

void issue_fields_add(const struct publication *publication, struct pubscan_event *event)
{
	const char *addon = publication->code.addon;
	size_t len = strlen(addon);

	if (publication->market->date.pattern)
		put_issue(publication,
			  publication_has_date_in_code(publication) ? &publication->market->date :
								      NULL,
			  publication->code.gtin, event);
	else if (!len)
		event_put(event, "issue_status", "no-addon");
	else if (len == 5 && publication->title.addon5)
		put_issue(publication, &(struct scheme){ publication->title.addon5, NULL }, addon,
			  event);
	else if (publication->schedule.periodicity)
		put_issue(publication,
			  profile_scheme(publication->profile, publication->schedule.periodicity,
					 len),
			  addon, event);
	else
		put_candidates(publication, event);
}
