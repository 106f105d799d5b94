// SPDX-License-Identifier: MIT
#include "verdict.h"

#include "core/common/calendar.h"
#include "core/common/text.h"

#define SURE 0.96
#define CURRENT_MIN 0.6
#define EXPLAINED_MIN 0.75
/* By how many times newer sales must favour another theory, to overturn one that older ones prove.
 */
#define OVERTURN 50
/* One issue is enough if it has been on sale for so long. */
#define LONE_ISSUE_DAYS 120

/**
 * struct trial - every theory against the same sales
 * @typical_start: by each theory, when the typical sale's issue starts
 * @fits: with no mass for a theory that does not fit at all
 */
struct trial {
	struct sales *sales;
	struct theory theories[THEORIES_MAX];
	size_t count;
	int typical_start[THEORIES_MAX];
	struct fit fits[THEORIES_MAX][WINDOWS_MAX];
};

static bool apply_theory(struct sales *sales, const struct theory *theory)
{
	const struct sale *model = theory->periodicity == NUMBERED ? sales_count(sales, theory) :
								     sales_date(sales, theory);

	if (model)
		fit_drop_off_beat(sales, theory, model);
	return model;
}

static void try_theories(struct trial *trial)
{
	for (size_t i = 0; i < trial->count; i++) {
		memset(trial->fits[i], 0, trial->sales->windows * sizeof(struct fit));
		trial->typical_start[i] = NO_START;
		if (!apply_theory(trial->sales, &trial->theories[i]))
			continue;
		trial->typical_start[i] = trial->sales->typical->start;
		fit_windows(trial->sales, &trial->theories[i], trial->fits[i]);
	}
}

/* Whether a till would get the same from both. */
static bool agree(const struct trial *trial, size_t one, size_t other)
{
	const struct theory *theories = trial->theories;

	if (theories[one].periodicity != theories[other].periodicity)
		return false;
	if (theories[one].periodicity == NUMBERED)
		return theories[one].scheme.pattern == theories[other].scheme.pattern;
	return trial->typical_start[one] == trial->typical_start[other];
}

/**
 * struct standing - of one theory in one window, relative to the best likelihood there
 * @with: the evidence for it and for those that agree
 * @against: that for all others
 * @likelihood: the best among those that agree, with no regard to priors
 */
struct standing {
	double with, against, likelihood;
};

static struct standing find_standing(const struct trial *trial, size_t window, size_t theory)
{
	struct standing standing = { 0 };
	double top = -1e30;

	for (size_t i = 0; i < trial->count; i++)
		if (trial->fits[i][window].mass > 0 && trial->fits[i][window].score > top)
			top = trial->fits[i][window].score;
	for (size_t i = 0; i < trial->count; i++) {
		const struct fit *fit = &trial->fits[i][window];
		double likelihood = fit->mass > 0 ? fit_exp(fit->score - top) : 0;

		*(agree(trial, i, theory) ? &standing.with : &standing.against) +=
			fit->mass * likelihood;
		if (agree(trial, i, theory) && likelihood > standing.likelihood)
			standing.likelihood = likelihood;
	}
	return standing;
}

static size_t find_best(const struct trial *trial, size_t window)
{
	size_t best = trial->count - 1;

	for (size_t i = trial->count - 1; i--;) {
		const struct fit *fit = &trial->fits[i][window],
				 *leader = &trial->fits[best][window];
		double lead = fit->score - leader->score;

		if (fit->mass > 0 && (lead > 0 ? fit->mass >= leader->mass * fit_exp(-lead) :
						 fit->mass * fit_exp(lead) >= leader->mass))
			best = i;
	}
	return best;
}

static bool is_sure(const struct trial *trial, size_t window, size_t theory)
{
	const struct fit *fit = &trial->fits[theory][window];
	struct standing standing = find_standing(trial, window, theory);

	if (standing.with < SURE * (standing.with + standing.against) ||
	    fit->current < CURRENT_MIN || fit->explained < EXPLAINED_MIN)
		return false;
	/* A title that has changed its rhythm shows it first in the newest sales. */
	while (window--) {
		standing = find_standing(trial, window, theory);
		if (standing.against > OVERTURN * standing.likelihood)
			return false;
	}
	return true;
}

bool verdict_explains(const struct verdict *verdict, const struct sale *sale)
{
	int age =
		sale->start == NO_START ? INT32_MAX : sale->seen.day - sale->start + verdict->lead;

	return verdict->period <= 0 || (age >= -verdict->period && age < 2 * verdict->period);
}

int verdict_issues(const struct verdict *verdict, const struct sales *sales, int edition)
{
	int issues = 0, newest = INT32_MAX;

	for (const struct sale *sale = sales->all; sale < sales->all + verdict->used; sale++) {
		int age =
			sale->start == NO_START ? -1 : sale->seen.day - sale->start + verdict->lead;

		if (age >= 0 && age < verdict->period && sale->start < newest &&
		    (edition < 0 || sale->seen.edition == edition)) {
			newest = sale->start;
			issues++;
		}
	}
	return issues;
}

/* Many publishers put the year before the number. */
static const char *numbered_pattern(const struct sighting *typical, const char *pattern)
{
	int year = calendar_date(typical->day).year, digits = (int)typical->addon - FIVE_DIGITS;

	if (strcmp(pattern, "NNNNN") != 0)
		return pattern;
	if (digits / 1000 == year % 100)
		return "YYNNN";
	return digits / 10000 && digits / 10000 == year % 10 ? "YNNNN" : pattern;
}

static struct verdict make_verdict(const struct trial *trial, size_t window, size_t best)
{
	const struct theory *theory = &trial->theories[best];
	int lead = trial->fits[best][window].lead, margin = theory->period < 28 ? 7 : 21;
	struct rhythm rhythm = { theory->periodicity, trial->sales->addon_len,
				 .lead = LEAD_DEFAULT };

	if (!theory->is_profiles)
		rhythm.pattern =
			numbered_pattern(&trial->sales->typical->seen, theory->scheme.pattern);
	if (theory->periodicity > DAILY && theory->periodicity <= QUARTERLY &&
	    lead + margin > theory->lead_usual)
		rhythm.lead = lead + 2 * margin;
	return (struct verdict){ rhythm, theory->period, lead, trial->sales->ends[window] };
}

/* A double issue looks like a new rhythm of two issues, so it takes three to leave older sales out.
 */
static bool has_enough_issues(const struct verdict *verdict, const struct sales *sales)
{
	int issues = verdict_issues(verdict, sales, -1);

	if (verdict->used < sales->count)
		return issues >= 3;
	return issues >= 2 ||
	       sales->all[0].seen.day - sales->all[sales->count - 1].seen.day >= LONE_ISSUE_DAYS;
}

/* For a title with no steady pace: its add-ons fit no calendar, and go up one by one. */
static bool counts_up(const struct trial *trial)
{
	const struct sales *sales = trial->sales;
	int number = (int)sales->typical->seen.addon, steps = 0;
	double fitting = 0, total = 0;

	for (size_t i = 0; i < trial->count; i++)
		for (size_t window = sales->windows / 2; window < sales->windows; window++)
			if (trial->theories[i].periodicity != NUMBERED &&
			    trial->fits[i][window].current > 0.5)
				return false;
	for (const struct sale *sale = sales->typical; sale < sales->all + sales->count - 1;
	     sale++) {
		int behind = number - (int)sale->seen.addon;

		if (behind == 1 && sale[1].seen.addon <= sale->seen.addon) {
			number--;
			steps++;
		}
		total += sale->weight;
		fitting += behind >= -1 && behind <= 1 ? sale->weight : 0;
	}
	return sales->addon_len == 2 && steps >= 3 && fitting >= 0.85 * total;
}

bool verdict_reach(struct sales *sales, const struct profile *profile, struct verdict *verdict)
{
	struct trial trial;

	if (sales->count < 3)
		return false;
	trial.sales = sales;
	trial.count = theories_make(profile, sales->addon_len, trial.theories);
	try_theories(&trial);
	for (size_t window = sales->windows; window--;) {
		size_t best = find_best(&trial, window);

		if (!is_sure(&trial, window, best))
			continue;
		*verdict = make_verdict(&trial, window, best);
		apply_theory(sales, &trial.theories[best]);
		if (has_enough_issues(verdict, sales))
			return true;
	}
	*verdict = (struct verdict){ { NUMBERED, 2, .lead = LEAD_DEFAULT }, .used = sales->count };
	return counts_up(&trial);
}
