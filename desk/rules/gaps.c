// SPDX-License-Identifier: MIT
#include "gaps.h"

#include <sys/param.h>

#include "core/common/calendar.h"
#include "host/common/util.h"

/* An issue's grace is as long as the issue lasts, within these. */
#define GRACE_LEAST 3
#define GRACE_MOST 92
/* A daily has a weekday that came in its first days, or twice within so many. */
#define FIRST_DAYS 14
#define TWICE_DAYS 21
/* Running numbers start again at most so far from their first and their last. */
#define RESTART_SLACK 4
#define WRAP_SLACK 10
/* A number that comes again after so long is a new issue. */
#define REPEAT_DAYS 150
/* Old issues that follow each other within so many days are a shelf that was booked in. */
#define SHELF_DAYS 35

/* For each weekday: @from when a daily has that, and its last issue so far, which is @like it. */
struct search {
	const struct holding *first, *end;
	int horizon;
	int (*visit)(void *data, const struct gap *gap);
	void *data;
	int from[8];
	const struct holding *like[8];
};

static int compare_issues(const struct holding *one, const struct holding *other)
{
	return one->round - other->round		     ?:
		       one->issue.start - other->issue.start ?:
		       one->issue.start			     ? 0 :
					  one->issue.number - other->issue.number;
}

bool holding_is_same_issue(const struct holding *one, const struct holding *other)
{
	return !compare_issues(one, other);
}

static int by_issue(const void *a, const void *b)
{
	const struct holding *one = a, *other = b;

	return compare_issues(one, other) ?: one->day - other->day;
}

static bool is_near_wrap(const struct holding *holding)
{
	return holding->issue.number > holding->number_max - WRAP_SLACK && !holding->issue.year;
}

/*
 * After 99 comes 1. Some titles also start again each year, but a low number may be only a late
 * or an old issue. The present round began at @start, and has reached @top.
 */
static bool starts_round(const struct holding *holding, const struct holding *start,
			 const struct holding *top, const struct holding *end)
{
	int number = holding->issue.number, highest = top->issue.number;
	bool is_likely = start->issue.number - number >= RESTART_SLACK - 1 ||
			 (holding->day - start->day > 300 && number <= highest / 2);

	if (is_near_wrap(top))
		return number < highest / 2;
	if (number > RESTART_SLACK || number >= highest ||
	    (holding + 1 < end && holding[1].issue.number > highest && highest > RESTART_SLACK))
		return false;
	for (const struct holding *each = start; each < holding; each++)
		is_likely |= each->issue.number == number && holding->day - each->day > REPEAT_DAYS;
	return is_likely;
}

static void count_rounds(struct holding *holdings, size_t count)
{
	const struct holding *top = holdings, *start = holdings, *former_top = NULL;

	for (struct holding *each = holdings; each < holdings + count; each++) {
		int number = each->issue.number;

		each->round = each->issue.year ?: top->round;
		if (each->issue.year)
			continue;
		if (former_top && each->day - start->day < GRACE_MOST &&
		    number > top->issue.number + 2 &&
		    number >= former_top->issue.number - WRAP_SLACK / 2) {
			each->round--;
		} else if (starts_round(each, start, top, holdings + count)) {
			each->round++;
			former_top = top;
			start = top = each;
		} else if (number > top->issue.number) {
			top = each;
		}
	}
}

/* No number is promised until a later one has come. */
static int find_numbers(const struct search *search, struct gap gap)
{
	int last = gap.after->issue.number;

	gap.overdue = gap.after->day;
	gap.number = gap.before->issue.number + 1;
	if (gap.after->round != gap.before->round && last < gap.number) {
		for (; is_near_wrap(gap.before) && gap.number <= gap.before->number_max;
		     gap.number++)
			TRY(search->visit(search->data, &gap));
		gap.number = 1;
		gap.like = gap.after;
	}
	for (; gap.number < last; gap.number++)
		TRY(search->visit(search->data, &gap));
	return 0;
}

/*
 * The middle one of the last three, which is negative for covers that are dated ahead. Issues that
 * were booked in together show nothing. A title that comes seldom goes by its last at first.
 */
static int usual_lag(const struct search *search, const struct holding *last)
{
	int lags[3] = { last->day - last->issue.start }, seen = 1;

	for (const struct holding *each = last; seen < 3 && each-- > search->first;) {
		if (holding_is_same_issue(each, each + 1))
			continue;
		if (each->day == each[1].day)
			return 0;
		lags[seen++] = each->day - each->issue.start;
	}
	if (seen == 3)
		return MAX(MIN(lags[0], lags[1]), MIN(MAX(lags[0], lags[1]), lags[2]));
	return last->issue.end - last->issue.start > GRACE_MOST && last->day <= last->issue.end ?
		       MAX(lags[0], 0) :
		       0;
}

/* A special on another weekday promises nothing. */
static void find_weekdays(struct search *search)
{
	int first = search->first->issue.start, last[8] = { 0 };

	for (const struct holding *each = search->first; each < search->end; each++) {
		int start = each->issue.start, weekday = calendar_weekday(start);
		bool is_twice = start > last[weekday] && start <= last[weekday] + TWICE_DAYS;

		search->like[weekday] = search->like[weekday] ?: each;
		if (!search->from[weekday] && (start < first + FIRST_DAYS || is_twice))
			search->from[weekday] =
				last[weekday] < first + 2 * FIRST_DAYS ? first : last[weekday];
		last[weekday] = start;
	}
}

static const struct holding *like_on(const struct search *search, int day)
{
	int weekday = calendar_weekday(day);

	return search->from[weekday] && search->from[weekday] <= day ? search->like[weekday] : NULL;
}

static int find_periods(const struct search *search, struct gap gap)
{
	int days = gap.before->issue.end - gap.before->issue.start + 1, months = (days + 5) / 30;
	int lag = usual_lag(search, gap.before);

	for (gap.start = gap.before->issue.end + 1;; gap.start = gap.end + 1) {
		gap.end = (months ? calendar_add_months(gap.start, months) : gap.start + days) - 1;
		gap.overdue = gap.start + lag +
			      MIN(MAX(gap.end + 1 - gap.start, GRACE_LEAST), GRACE_MOST);
		gap.like = days == 1 ? like_on(search, gap.start) : gap.before;
		if (MIN(gap.start, gap.overdue) > search->horizon ||
		    (gap.after && gap.end >= gap.after->issue.start))
			return 0;
		if (gap.like)
			TRY(search->visit(search->data, &gap));
	}
}

int gaps_find(struct holding *holdings, size_t count, int horizon,
	      int (*visit)(void *data, const struct gap *gap), void *data)
{
	struct search search = { holdings, holdings + count, horizon, visit, .data = data };
	int first_day = 0;

	/* An odd old issue promises nothing, and nor does an older one that came afterwards. */
	for (size_t i = count; i--;)
		first_day = holdings[i].issue.old ? first_day : holdings[i].day;
	if (!holdings->issue.start)
		count_rounds(holdings, count);
	qsort(holdings, count, sizeof(*holdings), by_issue);
	while (search.first < search.end &&
	       (search.first->day != first_day || search.first->issue.old))
		search.first++;
	while (first_day && search.first > holdings && search.first[-1].day <= first_day &&
	       search.first->issue.start - search.first[-1].issue.end <= SHELF_DAYS)
		search.first--;
	if (first_day && holdings->issue.start)
		find_weekdays(&search);
	for (const struct holding *each = search.first, *next = each; each < search.end;
	     each = next) {
		while (next < search.end && holding_is_same_issue(next, each))
			next++;
		if (each->issue.start) {
			search.like[calendar_weekday(each->issue.start)] = each;
			TRY(find_periods(&search,
					 (struct gap){ each, next < search.end ? next : NULL,
						       .like = each }));
		} else if (next < search.end) {
			TRY(find_numbers(&search, (struct gap){ each, next, .like = each }));
		}
	}
	return 0;
}
