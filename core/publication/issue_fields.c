// SPDX-License-Identifier: MIT
#include "issue_fields.h"

#include <stdio.h>

#include "core/common/event.h"
#include "core/common/text.h"

#define FITTING_DAYS 90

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

static void put_issue(const struct publication *publication, const struct issue *issue,
		      struct pubscan_event *event)
{
	event_put(event, "issue_status", issue->start ? "dated" : "numbered");
	put_period(issue, event);
	if (issue->start) {
		int off_sale = issue->end + 1 + publication->title.off_sale_days;

		event_put(event, "sale_status",
			  publication->schedule.on < off_sale ? "on-sale" : "off-sale");
		event_put_day(event, "off_sale", off_sale);
		if (!publication->schedule.periodicity)
			pubscan_event_warn(event, "periodicity-unknown");
	}
	if (publication->inferred)
		pubscan_event_warn(event, "periodicity-inferred");
	if (issue->weekday_unknown)
		pubscan_event_warn(event, "weekday-unknown");
	if (publication->weekday_conflict)
		pubscan_event_warn(event, "weekday-conflict");
	if (issue->old)
		pubscan_event_warn(event, "issue-old");
	if (issue->future)
		pubscan_event_warn(event, "issue-future");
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

/* The profile whose rule makes the five digits a daily of the last few weeks, or NULL. */
static const struct profile *find_fitting_profile(const struct publication *publication)
{
	struct schedule schedule = { DAILY, 0, LEAD_DEFAULT, publication->schedule.on };
	const struct profile *profile, *best = NULL;
	int nearest = FITTING_DAYS;

	for (size_t i = 0; (profile = profile_at(i)); i++) {
		struct issue issue;

		/* With no year, nearly any digits would fit. */
		if (profile->five_daily.pattern && strchr(profile->five_daily.pattern, 'Y') &&
		    scheme_decode(&profile->five_daily, &schedule, publication->code.addon,
				  &issue) &&
		    !issue.future && days_away(&issue, schedule.on) < nearest) {
			nearest = days_away(&issue, schedule.on);
			best = profile;
		}
	}
	return best;
}

static void put_unknown_scheme(const struct publication *publication, struct pubscan_event *event)
{
	enum periodicity periodicity = publication->schedule.periodicity;
	const struct profile *fitting =
		periodicity <= DAILY ? find_fitting_profile(publication) : NULL;
	char advice[128] = "give the title an addon5 pattern in the title list";

	if (fitting)
		snprintf(advice, sizeof(advice),
			 "the rule of profile %s fits, so give the title that profile%s",
			 fitting->name, periodicity ? "" : " and periodicity daily");
	event_put(event, "issue_status", "unknown-scheme");
	event_put(event, "advice", advice);
}

static void put_candidates(const struct publication *publication, struct pubscan_event *event)
{
	struct candidate candidates[PERIODICITIES];
	struct schedule schedule = publication->schedule;
	const char *addon = publication->code.addon;
	bool every_rule_known = true;
	size_t count = 0;

	for (schedule.periodicity = DAILY; schedule.periodicity < PERIODICITIES;
	     schedule.periodicity++) {
		const struct scheme *scheme =
			profile_scheme(publication->profile, schedule.periodicity, strlen(addon));
		struct candidate candidate = { .periodicity = schedule.periodicity };

		if (!scheme)
			every_rule_known = false;
		/* Nearly any add-on can be a running number: say so only if it can be no date. */
		else if (publication_read_addon(publication, scheme, &schedule, &candidate.issue) &&
			 (candidate.issue.start || (schedule.periodicity == NUMBERED && !count)))
			insert_candidate(candidates, count++, &candidate, schedule.on);
	}
	if (count || every_rule_known)
		event_put(event, "issue_status", count ? "ambiguous" : "invalid-addon");
	else
		put_unknown_scheme(publication, event);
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

/* Here the add-on is a price. */
static void put_issue_in_code(const struct publication *publication, struct pubscan_event *event)
{
	struct issue issue;

	if (!profile_has_date_in_code(publication->code.gtin)) {
		event_put(event, "issue_status", "unknown-scheme");
		event_put(
			event, "advice",
			"only a monthly's code has a date that is known, and the add-on is a price");
	} else if (scheme_decode(&publication->market->date, &publication->schedule,
				 publication->code.gtin, &issue)) {
		put_issue(publication, &issue, event);
	} else {
		event_put(event, "issue_status", "invalid-addon");
	}
}

void issue_fields_add(const struct publication *publication, struct pubscan_event *event)
{
	size_t len = strlen(publication->code.addon);
	struct scheme scheme = publication_scheme(publication, len);
	struct issue issue;

	if (publication->market->date.pattern)
		put_issue_in_code(publication, event);
	else if (!len)
		event_put(event, "issue_status", "no-addon");
	else if (!scheme.pattern && !publication->schedule.periodicity)
		put_candidates(publication, event);
	else if (!scheme.pattern)
		put_unknown_scheme(publication, event);
	else if (publication_read_addon(publication, &scheme, &publication->schedule, &issue))
		put_issue(publication, &issue, event);
	else
		event_put(event, "issue_status", "invalid-addon");
}
