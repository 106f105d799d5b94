// SPDX-License-Identifier: MIT
#include "gaps.h"

#include <sys/param.h>

#include "core/common/calendar.h"
#include "host/common/util.h"

/* An issue's grace is as long as the issue lasts, within these. */
#define GRACE_LEAST 3
#define GRACE_MOST 92
/* So many of the last issues show how late a title usually comes. */
#define LAG_ISSUES 3
/* A daily's weekdays are judged by so many issues on either side. */
#define WEEKDAY_ISSUES 42
/* Running numbers start again at most so far from their first and their last. */
#define RESTART_SLACK 4
#define WRAP_SLACK 10

struct search {
	const struct holding *first, *end;
	int horizon;
	int (*visit)(void *data, const struct gap *gap);
	void *data;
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

/* After 99 comes 1. Some titles also start again with each year. @top's round began on @since. */
static bool starts_round(const struct holding *holding, const struct holding *top, int since)
{
	int number = holding->issue.number;

	if (is_near_wrap(top))
		return number < top->issue.number / 2;
	return number <= RESTART_SLACK && number <= top->issue.number / 2 &&
	       number < top->issue.number - 1 &&
	       (calendar_date(holding->day).year > calendar_date(since).year ||
		holding->day - since > 300);
}

static void count_rounds(struct holding *holdings, size_t count)
{
	const struct holding *top = holdings, *former_top = NULL;
	int since = holdings->day;

	for (struct holding *each = holdings; each < holdings + count; each++) {
		int number = each->issue.number;

		each->round = each->issue.year ?: top->round;
		if (each->issue.year)
			continue;
		if (former_top && each->day - since < GRACE_MOST &&
		    number > top->issue.number + 2 &&
		    number >= former_top->issue.number - WRAP_SLACK / 2) {
			each->round--;
		} else if (starts_round(each, top, since)) {
			each->round++;
			former_top = top;
			top = each;
			since = each->day;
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

/* Negative for covers that are dated ahead. Issues that were booked in together show nothing. */
static int usual_lag(const struct search *search, const struct holding *last)
{
	int lag = last->day - last->issue.start, seen = 1;

	for (const struct holding *each = last; seen < LAG_ISSUES && each-- > search->first;) {
		if (holding_is_same_issue(each, each + 1))
			continue;
		if (each->day == each[1].day)
			return 0;
		lag = MIN(lag, each->day - each->issue.start);
		seen++;
	}
	return seen == LAG_ISSUES ? lag : 0;
}

/* For each weekday that the daily has around @middle, an issue of it. A rare special is none. */
static void find_weekdays(const struct search *search, const struct holding *middle,
			  const struct holding *likes[8])
{
	const struct holding *from = middle - MIN(middle - search->first, WEEKDAY_ISSUES),
			     *end = middle + MIN(search->end - middle, WEEKDAY_ISSUES);
	int counts[8] = { 0 }, most = 0;

	for (const struct holding *each = from; each < end; each++) {
		int weekday = calendar_weekday(each->issue.start);

		if (each > from && holding_is_same_issue(each, each - 1))
			continue;
		likes[weekday] = likes[weekday] && each > middle ? likes[weekday] : each;
		counts[weekday]++;
		most = MAX(most, counts[weekday]);
	}
	for (int weekday = 1; weekday <= 7; weekday++)
		likes[weekday] = counts[weekday] * 4 >= most ? likes[weekday] : NULL;
}

static int find_periods(const struct search *search, struct gap gap)
{
	int days = gap.before->issue.end - gap.before->issue.start + 1, months = (days + 5) / 30;
	int grace = MIN(MAX(days, GRACE_LEAST), GRACE_MOST) + usual_lag(search, gap.before);
	const struct holding *likes[8] = { 0 };

	if (days == 1)
		find_weekdays(search, gap.before, likes);
	for (gap.start = gap.before->issue.end + 1;; gap.start = gap.end + 1) {
		gap.end = (months ? calendar_add_months(gap.start, months) : gap.start + days) - 1;
		gap.overdue = gap.start + grace;
		gap.like = days == 1 ? likes[calendar_weekday(gap.start)] : gap.before;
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
	struct search search = { holdings, holdings + count, horizon, visit, data };
	int first_day = holdings->day;

	if (!holdings->issue.start)
		count_rounds(holdings, count);
	qsort(holdings, count, sizeof(*holdings), by_issue);
	/* An older issue that comes afterwards promises nothing. */
	while (search.first->day != first_day)
		search.first++;
	for (const struct holding *each = search.first, *next = each; each < search.end;
	     each = next) {
		while (next < search.end && holding_is_same_issue(next, each))
			next++;
		if (each->issue.start || next < search.end)
			TRY((each->issue.start ? find_periods : find_numbers)(
				&search, (struct gap){ each, next < search.end ? next : NULL,
						       .like = each }));
	}
	return 0;
}
