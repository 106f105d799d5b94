/* SPDX-License-Identifier: MIT */
/* Each market's rules, as tables that decoding and encoding share. */
#ifndef CORE_ISSUE_PROFILE_H
#define CORE_ISSUE_PROFILE_H

#include <stddef.h>

#include "scheme.h"

/**
 * struct profile - how a market's add-ons are read
 * @other_names: what people also call it
 * @two: by periodicity, where it differs from gs1
 * @five_daily: the pattern of a daily's five digits, if the market has one
 * @five_other: the same for every other periodicity
 * @own_five: the same for the publishers that differ, by the start of their GTINs
 * @five_is_daily: five digits mark a daily, and two a magazine
 * @twice_monthly: what such a title is barcoded as, if that is not a running number
 * @variant: what a daily's variant holds, as two of E (the weekday), x and a digit
 * @year_in_variant: the variant's first digit is the year's last
 * @book_prices: a book's five digits may be a price
 */
struct profile {
	const char *name;
	const char *other_names;
	struct scheme two[PERIODICITIES];
	struct scheme five_daily;
	struct scheme five_other;
	struct {
		const char *prefix;
		struct scheme scheme;
	} own_five[1];
	const char *variant;
	enum periodicity twice_monthly;
	bool five_is_daily;
	bool year_in_variant;
	bool book_prices;
};

/**
 * struct price_rule - where digits hold a price
 * @in_addon: in a five-digit add-on, and not in the main code
 * @cents: in hundredths
 */
struct price_rule {
	const char *currency;
	bool in_addon;
	int at;
	int len;
	bool cents;
};

/**
 * struct market - what a GS1 prefix implies
 * @profile: the name of the default profile
 * @title_len: for a prefix that is all press: how many digits name the title. Its codes are always
 *	periodicals, and only a title's own profile wins over @profile
 * @date: if the date is in the main code: the pattern of its first 12 digits
 * @dated_titles: the digits at @dated_at that mark a title with such a date, which is a monthly
 * @restriction: who may not buy a copy, or NULL
 */
struct market {
	const char *prefix;
	const char *profile;
	size_t title_len;
	struct price_rule price;
	struct scheme date;
	const char *dated_titles;
	int dated_at;
	const char *restriction;
};

extern const char profile_expected[];

/* NULL if there is no such profile. */
const struct profile *profile_find(const char *name);

/* Each profile in turn, and then NULL. */
const struct profile *profile_at(size_t index);

/* The profile for a title that names none. @given, from a flag or a setting, may be NULL. */
const struct profile *profile_choose(const char *gtin, const struct profile *given);

/* The row of @profile for a title that is said to have this @periodicity. */
enum periodicity profile_periodicity(const struct profile *profile, enum periodicity periodicity);

/* How many digits at the start of @gtin all of its title's GTINs share; 0 if that is unknown. */
size_t profile_stem_len(const char *gtin);

/* NULL if the profile gives an add-on of @len digits no meaning. */
const struct scheme *profile_scheme(const struct profile *profile, enum periodicity periodicity,
				    const char *gtin, size_t len);

/*
 * How many days from the day @on a daily with the five digits of @addon is, by @profile's rule.
 * Negative if it cannot be in a shop then, or if the rule has no year to show that.
 */
int profile_daily_age(const struct profile *profile, const char *addon, int on);

/* Never NULL: the last row is for every other prefix. */
const struct market *profile_market(const char *gtin);

/* Whether the main code holds the month, by its market's `date`. */
bool profile_has_date_in_code(const char *gtin);

/* How a book's @addon holds a price. The currency is NULL if it does not. */
const struct price_rule *profile_book_price(const char *addon);

/* What it says of the copy instead, or NULL. */
const char *profile_book_copy(const char *addon);

#endif
