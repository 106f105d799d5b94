// SPDX-License-Identifier: MIT
#include "periodicity.h"

#include "core/common/text.h"

const char periodicity_expected[] = "daily, weekly, fortnightly, monthly, bimonthly, quarterly, "
				    "seasonal, half-yearly, annual or numbered";

/* Whatever comes out more than once a week is barcoded as a daily. */
static const struct {
	const char *name;
	struct span span;
	const char *marc;
	const char *spellings;
} periodicities[PERIODICITIES] = {
	[DAILY] = { "daily", { 1, 0 }, "d c i", "weekdays semi-weekly twice-weekly twice-a-week" },
	[WEEKLY] = { "weekly", { 7, 0 }, "w", "once-a-week" },
	[FORTNIGHTLY] = { "fortnightly",
			  { 14, 0 },
			  "e",
			  "fortnight bi-weekly two-weekly 2-weekly" },
	[MONTHLY] = { "monthly", { 0, 1 }, "m", "once-a-month" },
	[BIMONTHLY] = { "bimonthly", { 0, 2 }, "b", "two-monthly 2-monthly" },
	[QUARTERLY] = { "quarterly", { 0, 3 }, "q", "three-monthly 3-monthly four-times-a-year" },
	[SEASONAL] = { "seasonal", { 0, 3 }, "", "seasonally season every-season" },
	[HALF_YEARLY] = { "half-yearly",
			  { 0, 6 },
			  "f",
			  "half-year semi-annual semi-annually bi-annual bi-annually "
			  "six-monthly 6-monthly twice-yearly twice-a-year" },
	[ANNUAL] = { "annual", { 0, 12 }, "a", "annually yearly once-a-year" },
	[NUMBERED] = { "numbered", { 0, 0 }, "", "number sequential" },
};

const char *periodicity_name(enum periodicity periodicity)
{
	return periodicities[periodicity].name;
}

struct span periodicity_span(enum periodicity periodicity)
{
	return periodicities[periodicity].span;
}

enum periodicity periodicity_from_rate(int issues, int units, const char *unit)
{
	static const struct {
		const char *spellings;
		struct span span;
	} spans[] = {
		{ "day days", { 1, 0 } },     { "week weeks", { 7, 0 } },
		{ "month months", { 0, 1 } }, { "quarter quarters", { 0, 3 } },
		{ "year years", { 0, 12 } },
	};
	struct span all = { 0 };
	char word[TEXT_WORD_SIZE];

	if (!text_word(unit, word))
		return PERIODICITY_UNKNOWN;
	for (size_t i = 0; i < ARRAY_SIZE(spans); i++)
		if (text_word_in(word, spans[i].spellings))
			all = (struct span){ spans[i].span.days * units,
					     spans[i].span.months * units };
	if (!issues || (!all.days && !all.months))
		return PERIODICITY_UNKNOWN;
	if (all.days && all.days < 7 * issues)
		return DAILY;
	for (int i = WEEKLY; i < NUMBERED; i++)
		if (periodicities[i].span.days * issues == all.days &&
		    periodicities[i].span.months * issues == all.months)
			return i;
	return PERIODICITY_UNKNOWN;
}

/* Takes a count off *@word; where there is none, it is 1. */
static int take_count(const char **word)
{
	static const struct {
		const char *name;
		int count;
	} counts[] = { { "two", 2 }, { "other", 2 }, { "three", 3 }, { "six", 6 } };
	size_t len = text_digits(*word, 3);

	for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
		if (text_starts(*word, counts[i].name)) {
			*word += strlen(counts[i].name);
			return counts[i].count;
		}
	}
	*word += len;
	return len ? (int)text_number(*word - len, len) : 1;
}

/* "every 2 weeks", or Koha's "1/2 weeks" and "2/year". */
static enum periodicity parse_rate(const char *word)
{
	int issues = 1, units;

	if (text_starts(word, "every")) {
		word += strlen("every");
	} else {
		issues = take_count(&word);
		if (*word++ != '/')
			return PERIODICITY_UNKNOWN;
	}
	units = take_count(&word);
	return periodicity_from_rate(issues, units, word);
}

enum periodicity periodicity_parse(const char *text)
{
	char word[TEXT_WORD_SIZE];

	if (!text_word(text, word))
		return PERIODICITY_UNKNOWN;
	for (int i = DAILY; i < PERIODICITIES; i++)
		if (text_word_in(word, periodicities[i].name) ||
		    text_word_in(word, periodicities[i].spellings))
			return i;
	return parse_rate(word);
}

enum periodicity periodicity_from_marc(const char *letter)
{
	char word[TEXT_WORD_SIZE];

	if (text_word(letter, word))
		for (int i = DAILY; i < PERIODICITIES; i++)
			if (text_word_in(word, periodicities[i].marc))
				return i;
	return PERIODICITY_UNKNOWN;
}
