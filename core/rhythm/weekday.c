// SPDX-License-Identifier: MIT
#include "weekday.h"

#include "core/common/text.h"

/* The ages that are looked at: from an early weekly's to a stale copy's. */
#define EARLIEST (-56)
#define AGES 80
#define SHAPE_DAYS 14
#define UNLIKELY (-7.6)
/* More sales than this make the shapes below no truer. */
#define COPIES_MAX 30

/* clang-format off */
/* Logarithms of the share of an issue's copies that are sold on each day after it comes out. */
static const double daily[SHAPE_DAYS] = {
	-0.15, -2.7, -4.8, -4.8, -4.8, -4.8, -4.8, -4.8, -6.2, -6.2, -6.2, -6.2, -6.2, -6.2
};
static const double weeklies[][SHAPE_DAYS] = {
	{ -2.0,  -2.0,  -2.0,  -2.0, -2.0, -2.0, -2.0, -4.8, -4.8, -4.8, -4.8, -4.8, -4.8, -4.8 },
	{ -1.3,  -1.6,  -1.9,  -2.2, -2.5, -2.8, -3.0, -4.8, -4.8, -4.8, -4.8, -4.8, -4.8, -4.8 },
	{ -0.85, -1.45, -2.05, -2.6, -3.2, -3.8, -4.4, -4.8, -4.8, -4.8, -4.8, -4.8, -4.8, -4.8 },
};
/* clang-format on */

/* Less what the sales would score if all were unlikely. */
static double score_shape(const double *copies, const double *shape)
{
	double score = 0;

	for (int day = 0; day < SHAPE_DAYS; day++)
		score += copies[day] * (shape[day] - UNLIKELY);
	return score;
}

struct weekday_hint weekday_weigh(const struct sale *sales, size_t count, unsigned int edition)
{
	double copies[AGES] = { 0 }, total = 0, as_daily = 0, as_weekly = 0;
	struct weekday_hint hint = { 0 };

	for (const struct sale *sale = sales; sale < sales + count; sale++) {
		int age = sale->start == NO_START ? -1 : sale->seen.day - sale->start - EARLIEST;

		if (sale->seen.edition == edition && age >= 0 && age < AGES) {
			copies[age] += sale->seen.count;
			total += sale->seen.count;
		}
	}
	for (int first = 0; first < 7 - EARLIEST; first++) {
		double score = first >= -EARLIEST ? score_shape(copies + first, daily) : 0;

		if (score > as_daily) {
			as_daily = score;
			hint.weekday = first + EARLIEST + 1;
		}
		for (size_t i = 0; i < ARRAY_SIZE(weeklies); i++) {
			score = score_shape(copies + first, weeklies[i]);
			as_weekly = score > as_weekly ? score : as_weekly;
		}
	}
	hint.odds = (as_daily - as_weekly) * (total > COPIES_MAX ? COPIES_MAX / total : 1);
	return hint;
}
