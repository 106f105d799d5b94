// SPDX-License-Identifier: MIT
#include "fit.h"

#include "core/common/calendar.h"
#include "core/common/text.h"

/* Logarithms of how likely a sale is to have a certain add-on. */
#define CURRENT (-0.15)
#define AT_CHANGEOVER (-0.8)
#define PREVIOUS (-2.6)
#define EARLY (-4.2)
#define OLDER (-4.6)
#define MISREAD (-8.5)
#define ODD_DIGITS (-2.3)

/* Issues before the previous one that still count as stale. */
#define OLDER_ISSUES 3
#define TICKS_MAX 14
#define BINS 256
/* Of the titles, how many have more than the usual lead. */
#define FAR_SHARE 0.02

/**
 * struct ages - the sales by the age of their issue, in ticks
 * @tick: in days
 * @ticks: in a period
 * @blur: by how many ticks the changeover to the next issue may vary
 * @first: the least lead that is tried, in ticks
 * @bins: the weight at each age, from -@last - @ticks on
 */
struct ages {
	double tick;
	int ticks;
	int blur;
	int first;
	int last;
	int count;
	double bins[BINS];
	double total;
	double odd;
};

double fit_exp(double power)
{
	double result = power > -40 ? 1 + power / 1024 : 0;

	for (int i = 0; i < 10; i++)
		result *= result;
	return result;
}

static int beat_of(const struct theory *theory, const struct sale *sale)
{
	struct date date;

	if (theory->restarts)
		return (int)sale->seen.addon % theory->stride;
	if (strchr(theory->scheme.pattern, 'D'))
		return sale->start % theory->stride;
	if (strchr(theory->scheme.pattern, 'W'))
		return sale->start / 7 % theory->stride;
	date = calendar_date(sale->start);
	return date.month % theory->stride;
}

void fit_drop_off_beat(struct sales *sales, const struct theory *theory, const struct sale *model)
{
	int beat = beat_of(theory, model);

	for (struct sale *sale = sales->all; theory->stride > 1 && sale < sales->all + sales->count;
	     sale++)
		if (sale->start != NO_START && beat_of(theory, sale) != beat)
			sale->start = NO_START;
}

static void start_ages(struct ages *ages, const struct theory *theory)
{
	bool numbered = theory->periodicity == NUMBERED;

	ages->ticks = theory->period < TICKS_MAX ? (int)theory->period : TICKS_MAX;
	ages->tick = theory->period / ages->ticks;
	/* A monthly comes on, say, the last Thursday. */
	ages->blur = ages->tick <= 1 ? 0 : ages->tick < 3 ? 2 : 1;
	ages->first = numbered ? -ages->ticks : (int)(theory->lead_min / ages->tick);
	ages->last = numbered ? 2 * ages->ticks : (int)(theory->lead_max / ages->tick);
	ages->count = ages->last - ages->first + (3 + OLDER_ISSUES) * ages->ticks;
	memset(ages->bins, 0, ages->count * sizeof(*ages->bins));
	ages->total = ages->odd = 0;
}

static void add_sale(struct ages *ages, const struct sale *sale)
{
	double bin = sale->start == NO_START ?
			     -1 :
			     (sale->seen.day - sale->start) / ages->tick + ages->last + ages->ticks;

	if (bin >= 0 && bin < ages->count)
		ages->bins[(int)bin] += sale->weight;
	ages->total += sale->weight;
	ages->odd += sale->odd ? sale->weight : 0;
}

/* How likely the theory and a lead of so many ticks are, before any sale. */
static double prior_of(const struct theory *theory, const struct ages *ages, int lead)
{
	int usual = (int)(theory->lead_usual / ages->tick);

	if (theory->periodicity == NUMBERED)
		return theory->prior / ages->ticks / (theory->last_number ?: 2000);
	if (lead > usual)
		return theory->prior * FAR_SHARE / (ages->last - usual);
	return theory->prior / (usual - ages->first + 1);
}

/* @sums has the weight below each bin. */
static struct fit fit_lead(const struct ages *ages, const double *sums, int lead)
{
	const double *at = sums + ages->last + ages->ticks - lead;
	int ticks = ages->ticks, blur = ages->blur;
	double current = at[ticks - blur] - at[blur];
	double changeover = at[ticks + blur] - at[-blur] - current;
	double previous = at[2 * ticks] - at[ticks + blur], early = at[-blur] - at[-ticks];
	double older = at[(2 + OLDER_ISSUES) * ticks] - at[2 * ticks];
	double explained = current + changeover + previous + early + older;

	return (struct fit){
		.score = current * CURRENT + changeover * AT_CHANGEOVER + previous * PREVIOUS +
			 early * EARLY + older * OLDER + (ages->total - explained) * MISREAD +
			 ages->odd * ODD_DIGITS,
		.lead = lead,
		.current = current + changeover,
		.explained = explained,
	};
}

static struct fit fit_ages(const struct theory *theory, const struct ages *ages)
{
	double sums[BINS + 1], scores[BINS], mass = 0;
	struct fit best = { .score = -1e30 };

	sums[0] = 0;
	for (int i = 0; i < ages->count; i++)
		sums[i + 1] = sums[i] + ages->bins[i];
	for (int lead = ages->first; lead <= ages->last; lead++) {
		struct fit fit = fit_lead(ages, sums, lead);

		scores[lead - ages->first] = fit.score;
		if (fit.score > best.score)
			best = fit;
	}
	for (int lead = ages->first; lead <= ages->last; lead++)
		if (scores[lead - ages->first] > best.score - 12)
			mass += prior_of(theory, ages, lead) *
				fit_exp(scores[lead - ages->first] - best.score);
	return (struct fit){ best.score, mass, (int)(best.lead * ages->tick),
			     best.current / ages->total, best.explained / ages->total };
}

void fit_windows(const struct sales *sales, const struct theory *theory,
		 struct fit fits[WINDOWS_MAX])
{
	struct ages ages;
	size_t next = 0;

	start_ages(&ages, theory);
	for (size_t window = 0; window < sales->windows; window++) {
		for (; next < sales->ends[window]; next++)
			add_sale(&ages, &sales->all[next]);
		fits[window] = fit_ages(theory, &ages);
	}
}
