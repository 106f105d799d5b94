// SPDX-License-Identifier: MIT
#include "issue_fields.h"

#include <limits.h>

#include "core/common/calendar.h"
#include "core/common/event.h"
#include "core/common/text.h"
#include "likely.h"

struct candidate {
	enum periodicity periodicity;
	struct issue issue;
	int distance;
};

static void put_period(const struct issue *issue, const char *name, struct pubscan_event *event)
{
	event_put(event, "issue", name ?: issue->name);
	if (issue->start) {
		event_put_day(event, "issue_start", issue->start);
		event_put_day(event, "issue_end", issue->end);
	}
	if (issue->number)
		pubscan_event_add_integer(event, "issue_number", issue->number);
	if (issue->year)
		pubscan_event_add_integer(event, "issue_year", issue->year);
}

/* @last is the issue's last day, or 0. */
static void put_sale(const struct publication *publication, int last, struct pubscan_event *event)
{
	int off_sale = publication->delivery ? publication->delivery->recall : 0;

	if (!off_sale && last)
		off_sale = last + 1 + publication->title.off_sale_days;
	if (!off_sale)
		return;
	event_put(event, "sale_status",
		  publication->schedule.on < off_sale ? "on-sale" : "off-sale");
	event_put_day(event, "off_sale", off_sale);
}

static void put_issue(const struct publication *publication, const struct issue *issue,
		      struct pubscan_event *event)
{
	event_put(event, "issue_status", issue->start ? "dated" : "numbered");
	put_period(issue, publication->issue_name, event);
	put_sale(publication, issue->start ? issue->end : 0, event);
	if (issue->start && !publication->schedule.periodicity &&
	    !(publication->delivery && publication->delivery->start))
		pubscan_event_warn(event, "periodicity-unknown");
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
			     const struct candidate *added)
{
	for (; count && candidates[count - 1].distance > added->distance; count--)
		candidates[count] = candidates[count - 1];
	candidates[count] = *added;
}

/* The profile whose rule makes the five digits a daily of the last few weeks, or NULL. */
static const struct profile *find_fitting_profile(const struct publication *publication)
{
	const struct profile *profile, *best = NULL;
	int nearest = INT_MAX;

	for (size_t i = 0; (profile = profile_at(i)); i++) {
		int age = profile_daily_age(profile, publication->code.addon,
					    publication->schedule.on);

		if (age >= 0 && age < nearest) {
			nearest = age;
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

	if (fitting) {
		char *end = stpcpy(stpcpy(advice, "the rule of profile "), fitting->name);

		end = stpcpy(end, " fits, so give the title that profile");
		stpcpy(end, periodicity ? "" : " and periodicity daily");
	}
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
			profile_scheme(publication->profile, schedule.periodicity,
				       publication->code.gtin, strlen(addon));
		struct candidate candidate = { .periodicity = schedule.periodicity };

		every_rule_known &= scheme != NULL;
		if (!scheme ||
		    !publication_read_addon(publication, scheme, &schedule, &candidate.issue))
			continue;
		/* Nearly any add-on can be a running number: say so only if it can be no date. */
		if (!candidate.issue.start && (schedule.periodicity != NUMBERED || count))
			continue;
		candidate.distance = days_away(&candidate.issue, schedule.on);
		if (schedule.periodicity == DAILY && publication->profile->five_is_daily)
			candidate.distance = INT_MAX;
		insert_candidate(candidates, count++, &candidate);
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
		put_period(&candidates[i].issue, NULL, event);
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
}

/* Reads the issue by the barcode's rule, as of the day @on. False if it gives none. */
static bool follow_rule(const struct publication *publication, int on, struct issue *issue)
{
	size_t len = strlen(publication->code.addon);
	struct scheme scheme = publication_scheme(publication, len);
	struct schedule schedule = publication->schedule;

	schedule.on = on;
	if (publication->market->date.pattern)
		return profile_has_date_in_code(publication->code.gtin) &&
		       scheme_decode(&publication->market->date, &schedule, publication->code.gtin,
				     issue);
	return len && scheme.pattern &&
	       publication_read_addon(publication, &scheme, &schedule, issue);
}

/* A delivery settles the year, and its period wins over the rule's. */
static bool find_delivered_issue(const struct publication *publication, struct issue *issue)
{
	const struct delivery *delivery = publication->delivery;
	bool by_rule = follow_rule(publication, publication_day(publication), issue);

	if (!by_rule)
		*issue = (struct issue){ 0 };
	if (delivery->since)
		issue->old = issue->future = false;
	if (delivery->start) {
		int end = issue->start ? delivery->start + issue->end - issue->start :
					 delivery->start;

		if (!issue->number && delivery->start != issue->start)
			calendar_format(delivery->start, issue->name);
		issue->start = delivery->start;
		issue->end = end;
		issue->weekday_unknown = false;
	}
	if (issue->start && delivery->end >= issue->start)
		issue->end = delivery->end;
	return by_rule || issue->start || publication->issue_name;
}

bool issue_fields_by_rule(const struct publication *publication, struct issue *issue)
{
	return publication->kind == KIND_PERIODICAL &&
	       follow_rule(publication, publication->schedule.on, issue);
}

static void put_why_not(const struct publication *publication, struct pubscan_event *event)
{
	size_t len = strlen(publication->code.addon);
	bool in_code = publication->market->date.pattern;

	if (in_code && !profile_has_date_in_code(publication->code.gtin)) {
		event_put(event, "issue_status", "unknown-scheme");
		event_put(
			event, "advice",
			"only a monthly's code has a date that is known, and the add-on is a price");
	} else if (!in_code && !len) {
		event_put(event, "issue_status", "no-addon");
	} else if (in_code || publication_scheme(publication, len).pattern) {
		event_put(event, "issue_status", "invalid-addon");
	} else if (publication->schedule.periodicity) {
		put_unknown_scheme(publication, event);
	} else {
		put_candidates(publication, event);
	}
}

static void put_likely(const struct publication *publication, struct pubscan_event *event)
{
	struct issue issue;

	if (!likely_issue(publication, &issue))
		return;
	event_put(event, "likely_issue", issue.name);
	event_put_day(event, "likely_start", issue.start);
}

void issue_fields_add(const struct publication *publication, struct pubscan_event *event)
{
	struct issue issue;

	if (publication->kind != KIND_PERIODICAL) {
		put_likely(publication, event);
		put_sale(publication, 0, event);
	} else if (publication->delivery ?
			   find_delivered_issue(publication, &issue) :
			   follow_rule(publication, publication->schedule.on, &issue)) {
		put_issue(publication, &issue, event);
		if (!issue.start && !issue.number)
			put_likely(publication, event);
	} else {
		put_why_not(publication, event);
		put_likely(publication, event);
		put_sale(publication, 0, event);
	}
}
