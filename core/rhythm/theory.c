// SPDX-License-Identifier: MIT
#include "theory.h"

#include "core/common/text.h"

#define MONTH 30.44

/* clang-format off */
static const struct pace {
	double period;
	double prior;
	int lead_min, lead_usual, lead_max;
} paces[NUMBERED] = {
	[DAILY]       = { 1,          0.2,   0,   1,   2 },
	[WEEKLY]      = { 7,          0.25,  -6,  28,  56 },
	[FORTNIGHTLY] = { 14,         0.06,  -6,  28,  56 },
	[MONTHLY]     = { MONTH,      0.25,  -24, 70,  120 },
	[BIMONTHLY]   = { 2 * MONTH,  0.07,  -24, 70,  120 },
	[QUARTERLY]   = { 3 * MONTH,  0.04,  -30, 70,  120 },
	[SEASONAL]    = { 3 * MONTH,  0.02,  -40, 70,  120 },
	[HALF_YEARLY] = { 6 * MONTH,  0.005, -60, 90,  120 },
	[ANNUAL]      = { 12 * MONTH, 0.005, -90, 150, 200 },
};

/* Where two fit equally, the earlier is taken. */
static const struct {
	const char *pattern;
	/* The periodicity whose every issue it can name, and the slowest that may use it too. */
	enum periodicity unit, slowest;
	/* Of the titles of those periodicities, how many use it. */
	double share;
} patterns[] = {
	{ "WW", WEEKLY, FORTNIGHTLY, 1 },     { "MM", MONTHLY, QUARTERLY, 1 },
	{ "0Q", QUARTERLY, QUARTERLY, 0.3 },  { "YQ", QUARTERLY, QUARTERLY, 0.01 },
	{ "YYDDD", DAILY, FORTNIGHTLY, 1 },   { "YMMDD", DAILY, FORTNIGHTLY, 1 },
	{ "YYWWE", DAILY, DAILY, 1 },         { "ExxWW", DAILY, DAILY, 1 },
	{ "DDMMY", DAILY, WEEKLY, 0.2 },      { "MMDDY", DAILY, WEEKLY, 0.2 },
	{ "DDDYY", DAILY, DAILY, 0.2 },       { "WWEYY", DAILY, DAILY, 0.2 },
	{ "EWWYY", DAILY, DAILY, 0.2 },       { "xMMDD", DAILY, WEEKLY, 0.1 },
	{ "xDDMM", DAILY, WEEKLY, 0.1 },      { "xxDDD", DAILY, DAILY, 0.1 },
	{ "xxWWE", DAILY, DAILY, 0.1 },
	{ "YYWWx", WEEKLY, FORTNIGHTLY, 1 },  { "xYYWW", WEEKLY, FORTNIGHTLY, 0.5 },
	{ "YYxWW", WEEKLY, WEEKLY, 0.3 },     { "WWYYx", WEEKLY, WEEKLY, 0.2 },
	{ "xxxWW", WEEKLY, FORTNIGHTLY, 0.1 },
	{ "YYMMx", MONTHLY, QUARTERLY, 1 },   { "xYYMM", MONTHLY, QUARTERLY, 0.5 },
	{ "YYxMM", MONTHLY, MONTHLY, 0.3 },   { "MMYYx", MONTHLY, MONTHLY, 0.2 },
	{ "xxxMM", MONTHLY, MONTHLY, 0.1 },
};

/* A running number can come at any interval. */
static const struct {
	double period, prior;
} countings[] = {
	{ 1, 0.005 },  { 7, 0.04 },     { 14, 0.03 },        { MONTH / 2, 0.005 }, { 21, 0.005 },
	{ 28, 0.02 },  { MONTH, 0.04 }, { 2 * MONTH, 0.02 }, { 3 * MONTH, 0.02 },  { 6 * MONTH, 0.005 },
};
/* clang-format on */

static struct theory dated_theory(enum periodicity periodicity, struct scheme scheme, int stride,
				  double share)
{
	const struct pace *pace = &paces[periodicity];

	/* Which of the days, weeks or months are its own is one more thing that had to be so. */
	return (struct theory){ .periodicity = periodicity,
				.scheme = scheme,
				.period = pace->period,
				.stride = stride,
				.prior = pace->prior * share / stride,
				.lead_min = pace->lead_min,
				.lead_usual = pace->lead_usual,
				.lead_max = pace->lead_max };
}

static struct theory *add_dated(const struct profile *profile, size_t len, struct theory *next)
{
	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		struct scheme scheme = { patterns[i].pattern, scheme_quarters };

		for (enum periodicity pace = patterns[i].unit;
		     pace <= patterns[i].slowest && strlen(scheme.pattern) == len; pace++) {
			const struct scheme *usual = profile_scheme(profile, pace, "", len);

			/* Where the market counts such issues, a match with the month is chance. */
			if (len == 2 && !scheme_has_date(usual))
				continue;
			*next = dated_theory(
				pace, scheme,
				(int)(paces[pace].period / paces[patterns[i].unit].period + 0.5),
				patterns[i].share);
			next->is_profiles = len == 2 && strcmp(usual->pattern, scheme.pattern) == 0;
			if (next->is_profiles)
				next->prior /= patterns[i].share;
			next++;
			if (len == 2 && pace == FORTNIGHTLY) {
				*next = next[-1];
				next++->restarts = true;
			}
		}
	}
	for (enum periodicity pace = SEASONAL; len == 2 && pace <= ANNUAL; pace++) {
		/* A half-year may start in any season, but then the next starts six months on. */
		int stride = pace == HALF_YEARLY ? 6 : 1;

		*next = dated_theory(pace, *profile_scheme(profile, pace, "", len), stride, stride);
		next->is_profiles = true;
		next += scheme_has_date(&next->scheme);
	}
	return next;
}

static struct theory *add_numbered(const char *pattern, size_t first, struct theory *next)
{
	for (size_t i = first; i < ARRAY_SIZE(countings); i++)
		*next++ = (struct theory){ .periodicity = NUMBERED,
					   .scheme = { pattern, NULL },
					   .is_profiles = !pattern[2],
					   .last_number = pattern[2] ? 0 : 99,
					   .period = countings[i].period,
					   .stride = 1,
					   .prior = countings[i].prior };
	return next;
}

size_t theories_make(const struct profile *profile, size_t len,
		     struct theory theories[THEORIES_MAX])
{
	static const int issues_a_year[] = { 6, 13, 26 };
	struct theory *next = add_dated(profile, len, theories);

	/* Numbers that start again each year stay close to the month for a long time. */
	for (size_t i = 0; i < ARRAY_SIZE(issues_a_year) && len == 2; i++)
		*next++ = (struct theory){ .periodicity = NUMBERED,
					   .scheme = { "NN", NULL },
					   .is_profiles = true,
					   .period = 364.0 / issues_a_year[i],
					   .stride = 1,
					   .last_number = issues_a_year[i],
					   .prior = 0.004 };
	next = add_numbered(len == 2 ? "NN" : "NNNNN", 0, next);
	/* Comics, which are weeklies at most. */
	if (len == 5)
		next = add_numbered("NNNxx", 1, next);
	return next - theories;
}
