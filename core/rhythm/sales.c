// SPDX-License-Identifier: MIT
#include "sales.h"

#include <stdlib.h>

#include "core/common/text.h"
#include "sightings.h"

/* One day's sales share their causes, such as a late van, so together they count as no more. */
#define DAY_WEIGHT 2.0
#define FIRST_WINDOW_WEIGHT 5
#define RECENT 12
/* Has an issue with no year in its add-on start in the year that is nearest to the sale. */
#define NEAREST_YEAR 200
#define SAME_YEAR_DAYS 60
#define MEMO_SIZE 128

static size_t addon_len_of(const struct sighting *sighting)
{
	return sighting->addon >= FIVE_DIGITS ? 5 : 2;
}

/* A few sales long after all the others have a wrong date, from a slip or a bad clock. */
static size_t drop_stragglers(const struct sighting *sightings, size_t count)
{
	for (size_t last = 1; last <= 3 && last < count / 2; last++)
		if (sightings[count - last].day - sightings[count - last - 1].day >
		    RHYTHM_MEMORY_DAYS / 2)
			return drop_stragglers(sightings, count - last);
	return count;
}

static void keep_usual_length(struct sales *sales)
{
	size_t kept = 0;
	long five = 0;

	for (size_t i = 0; i < sales->count && i < 2 * RECENT; i++)
		five += addon_len_of(&sales->all[i].seen) == 5 ? sales->all[i].seen.count :
								 -sales->all[i].seen.count;
	sales->addon_len = five > 0 ? 5 : 2;
	for (size_t i = 0; i < sales->count; i++)
		if (addon_len_of(&sales->all[i].seen) == sales->addon_len)
			sales->all[kept++] = sales->all[i];
	sales->count = kept;
}

static void weigh_days(struct sales *sales)
{
	double weight = 0, enough = FIRST_WINDOW_WEIGHT;

	sales->windows = 0;
	for (size_t first = 0, end = 0; first < sales->count; first = end) {
		double copies = 0, share;

		for (; end < sales->count && sales->all[end].seen.day == sales->all[first].seen.day;
		     end++)
			copies += sales->all[end].seen.count;
		share = copies > DAY_WEIGHT ? DAY_WEIGHT / copies : 1;
		for (size_t i = first; i < end; i++)
			sales->all[i].weight = sales->all[i].seen.count * share;
		weight += copies * share;
		if (end == sales->count || (weight >= enough && sales->windows < WINDOWS_MAX - 1)) {
			sales->ends[sales->windows++] = end;
			enough *= 2;
		}
	}
}

static void find_typical(struct sales *sales)
{
	size_t recent = sales->count < RECENT ? sales->count : RECENT;
	double most = 0;

	for (size_t i = 0; i < recent; i++) {
		double weight = sales->all[i].weight / 100;

		for (size_t j = 0; j < recent; j++)
			if (sales->all[j].seen.addon == sales->all[i].seen.addon)
				weight += sales->all[j].weight;
		if (weight > most) {
			most = weight;
			sales->typical = &sales->all[i];
		}
	}
}

void sales_take(struct sales *sales, const struct sighting *sightings, size_t count, int edition)
{
	sales->count = 0;
	count = drop_stragglers(sightings, count);
	for (size_t i = count;
	     i-- && sightings[count - 1].day - sightings[i].day < RHYTHM_MEMORY_DAYS;)
		if (edition < 0 || sightings[i].edition == edition)
			sales->all[sales->count++] = (struct sale){ .seen = sightings[i] };
	keep_usual_length(sales);
	weigh_days(sales);
	find_typical(sales);
}

static int find_start(const struct sale *sale, const struct theory *theory)
{
	struct schedule schedule = { WEEKLY, 0, NEAREST_YEAR, sale->seen.day };
	char addon[ADDON_SIZE];
	struct issue issue;

	sighting_addon(&sale->seen, addon);
	return scheme_decode(&theory->scheme, &schedule, addon, &issue) ? issue.start : NO_START;
}

static void mark_odd(struct sales *sales, const char *pattern, const struct sale *model)
{
	char usual[ADDON_SIZE], addon[ADDON_SIZE];
	bool ignores = strchr(pattern, 'x');

	sighting_addon(&model->seen, usual);
	for (struct sale *sale = sales->all; sale < sales->all + sales->count; sale++) {
		sale->odd = false;
		if (ignores)
			sighting_addon(&sale->seen, addon);
		for (size_t i = 0; ignores && pattern[i]; i++)
			sale->odd |= pattern[i] == 'x' && addon[i] != usual[i];
	}
}

/* Most patterns fit no sale at all, which a few sales are enough to show. */
static const struct sale *find_fitting(const struct sales *sales, const struct theory *theory)
{
	const size_t tried[] = { sales->typical - sales->all, 0, sales->count / 2 };

	for (size_t i = 0; i < ARRAY_SIZE(tried); i++) {
		const struct sale *sale = &sales->all[tried[i]];
		int start = find_start(sale, theory);
		int age = start == NO_START ? INT32_MAX : sale->seen.day - start;

		if (age >= -theory->lead_max - 14 && age <= 3 * theory->period + 30)
			return sale;
	}
	return NULL;
}

const struct sale *sales_date(struct sales *sales, const struct theory *theory)
{
	const struct sale *fitting = find_fitting(sales, theory), *memo[MEMO_SIZE] = { 0 };

	for (struct sale *sale = sales->all; fitting && sale < sales->all + sales->count; sale++) {
		const struct sale **same = &memo[sale->seen.addon % MEMO_SIZE];

		if (!*same || (*same)->seen.addon != sale->seen.addon ||
		    (*same)->seen.day - sale->seen.day > SAME_YEAR_DAYS) {
			sale->start = find_start(sale, theory);
			*same = sale;
		}
		sale->start = (*same)->start;
	}
	if (fitting)
		mark_odd(sales, theory->scheme.pattern, fitting);
	return fitting;
}

const struct sale *sales_count(struct sales *sales, const struct theory *theory)
{
	int unit = strchr(theory->scheme.pattern, 'x') ? 100 : 1;
	const struct sighting *typical = &sales->typical->seen;

	if (theory->last_number && (int)typical->addon > theory->last_number)
		return NULL;
	for (struct sale *sale = sales->all; sale < sales->all + sales->count; sale++) {
		int steps = (int)sale->seen.addon / unit - (int)typical->addon / unit;
		double expected = (sale->seen.day - typical->day) / theory->period;

		while (theory->last_number && steps > expected + theory->last_number / 2.0)
			steps -= theory->last_number;
		sale->start = theory->last_number && (int)sale->seen.addon > theory->last_number ?
				      NO_START :
				      typical->day + (int)(steps * theory->period);
	}
	mark_odd(sales, theory->scheme.pattern, sales->typical);
	return sales->typical;
}
