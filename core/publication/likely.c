// SPDX-License-Identifier: MIT
#include "likely.h"

#include "core/common/calendar.h"
#include "core/common/text.h"
#include "core/rhythm/sightings.h"

/* A current issue starts from so many days @ahead to so many @back. */
struct window {
	enum periodicity periodicity;
	int ahead, back;
};

static const struct window a_day = { DAILY, 1, 7 }, a_week = { WEEKLY, 10, 16 },
			   a_month = { MONTHLY, 55, 75 };

static const struct scheme days[] = { { "YYDDD", NULL }, { "YMMDD", NULL }, { "YYWWE", NULL } };
static const struct scheme weekday_and_week = { "E00WW", NULL }, year_and_week = { "YYWW0", NULL },
			   year_and_month = { "YYMM0", NULL };

static bool is_current(const struct publication *publication, const struct scheme *scheme,
		       const struct window *window, struct issue *issue)
{
	int on = publication_day(publication);
	struct schedule schedule = { window->periodicity, 0, window->ahead, on };

	return scheme->pattern && publication_read_addon(publication, scheme, &schedule, issue) &&
	       issue->start && issue->start >= on - window->back &&
	       issue->start <= on + window->ahead;
}

static bool read_day(const struct publication *publication, struct issue *issue)
{
	int year = calendar_date(publication_day(publication)).year;

	if (is_current(publication, &publication->profile->five_daily, &a_day, issue))
		return true;
	for (size_t i = 0; i < ARRAY_SIZE(days); i++)
		if (is_current(publication, &days[i], &a_day, issue))
			return true;
	/* 60051 may as well be No. 51 of 2026 as a Saturday. */
	return *publication->code.addon - '0' != year % 10 &&
	       is_current(publication, &weekday_and_week, &a_day, issue);
}

/* Early in the year, 02 may as well be a week as a month. */
static bool read_week_or_month(const struct publication *publication, const struct scheme *weeks,
			       const struct scheme *months, struct issue *issue)
{
	bool is_week = is_current(publication, weeks, &a_week, issue);
	struct issue month;

	if (!is_current(publication, months, &a_month, &month))
		return is_week;
	*issue = month;
	return !is_week;
}

bool likely_issue(const struct publication *publication, struct issue *issue)
{
	enum periodicity periodicity = publication->schedule.periodicity;
	const struct code *code = &publication->code;
	size_t len = strlen(code->addon);

	if (!len || publication->market->date.pattern)
		return false;
	if (publication->kind != KIND_PERIODICAL &&
	    (publication->title.kind || !sightings_can_take(code->gtin, code->addon) ||
	     !sightings_can_trust(code->gtin, publication->symbology, publication->is_listed)))
		return false;
	/* What the list says of the add-on stands, even where this one does not follow it. */
	if (publication_scheme(publication, len).pattern || periodicity == NUMBERED)
		return false;
	if (len == 5 && periodicity >= MONTHLY)
		return is_current(publication, &year_and_month, &a_month, issue);
	if (len == 5 && periodicity)
		return read_day(publication, issue) ||
		       is_current(publication, &year_and_week, &a_week, issue);
	if (len == 5)
		return read_day(publication, issue) ||
		       read_week_or_month(publication, &year_and_week, &year_and_month, issue);
	return read_week_or_month(publication, profile_scheme(publication->profile, WEEKLY, "", 2),
				  profile_scheme(publication->profile, MONTHLY, "", 2), issue);
}
