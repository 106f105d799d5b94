// SPDX-License-Identifier: MIT
#include "profile.h"

#include <stdlib.h>

#include "core/common/text.h"
#include "core/identifier/identifier.h"

#define DAILY_KEPT_DAYS 90

/* clang-format off */
static const struct part
	seasons[SCHEME_PARTS]	    = { { 3, "spring" }, { 6, "summer" }, { 9, "autumn" }, { 12, "winter" } },
	season_halves[SCHEME_PARTS] = { { 1, "H1" }, { 6, "summer" }, { 7, "H2" }, { 12, "winter" } },
	vn_seasons[SCHEME_PARTS]    = { { 6, "summer" }, { 9, "autumn" }, { 12, "winter" }, { 3, "spring" } },
	vn_halves[SCHEME_PARTS]	    = { { 6, "summer" }, { 7, "H2" }, { 12, "winter" }, { 1, "H1" } },
	halves[SCHEME_PARTS]	    = { { 1, "H1" }, { 7, "H2" } };

static const struct profile profiles[] = {
	{ .name = "gs1", .other_names = "international",
	  .two = { [DAILY] = { "WW", NULL }, [WEEKLY] = { "WW", NULL },
		   [FORTNIGHTLY] = { "WW", NULL }, [MONTHLY] = { "MM", NULL },
		   [BIMONTHLY] = { "MM", NULL }, [QUARTERLY] = { "MM", NULL },
		   [SEASONAL] = { "YQ", seasons }, [HALF_YEARLY] = { "YQ", season_halves },
		   [ANNUAL] = { "Y5", NULL }, [NUMBERED] = { "NN", NULL } } },
	{ .name = "ua", .other_names = "ukraine" },
	{ .name = "cz", .other_names = "czech czechia",
	  .two = { [HALF_YEARLY] = { "YQ", halves } },
	  .five_daily = { "YYDDD", NULL }, .five_is_daily = true },
	{ .name = "vn", .other_names = "vietnam vn-2009",
	  .two = { [SEASONAL] = { "YQ", vn_seasons }, [HALF_YEARLY] = { "YQ", vn_halves } },
	  .twice_monthly = FORTNIGHTLY },
	{ .name = "vn-2000",
	  .two = { [QUARTERLY] = { "YQ", scheme_quarters }, [HALF_YEARLY] = { "YQ", halves } } },
	{ .name = "uk", .other_names = "gb britain great-britain united-kingdom",
	  .variant = "xE", .book_prices = true },
	{ .name = "sk", .other_names = "slovakia", .variant = "0E" },
	{ .name = "it", .other_names = "italy",
	  .five_daily = { "YMMDD", NULL }, .five_other = { "YNNNN", NULL } },
	{ .name = "us", .other_names = "usa united-states",
	  .two = { [QUARTERLY] = { "0Q", scheme_quarters } },
	  .five_other = { "NNNxx", NULL }, .own_five = { { "0725130", { "NNxxx", NULL } } },
	  .book_prices = true },
	{ .name = "de", .other_names = "germany",
	  .two = { [FORTNIGHTLY] = { "NN", NULL }, [MONTHLY] = { "NN", NULL },
		   [BIMONTHLY] = { "NN", NULL }, [QUARTERLY] = { "NN", NULL },
		   [SEASONAL] = { "NN", NULL }, [HALF_YEARLY] = { "NN", NULL },
		   [ANNUAL] = { "NN", NULL } },
	  .five_daily = { "ExxWW", NULL } },
	{ .name = "pl", .other_names = "poland", .year_in_variant = true },
};

const char profile_expected[] = "gs1, ua, cz, vn, vn-2000, gb, sk, it, us, de or pl";

static const struct market markets[] = {
	{ .prefix = "859", .profile = "cz" },
	{ .prefix = "482", .profile = "ua" },
	{ .prefix = "893", .profile = "vn" },
	{ .prefix = "414", .profile = "de", .title_len = 8, .price = { "EUR", false, 8, 4, true } },
	{ .prefix = "419", .profile = "de", .title_len = 8, .price = { "EUR", false, 8, 4, true } },
	{ .prefix = "434", .profile = "de", .title_len = 8, .price = { "EUR", false, 8, 4, true },
	  .restriction = "age" },
	{ .prefix = "439", .profile = "de", .title_len = 8, .price = { "EUR", false, 8, 4, true },
	  .restriction = "age" },
	{ .prefix = "491", .profile = "gs1", .title_len = 9, .price = { "JPY", true, 1, 4, false },
	  .date = { "xxxxxxxxxMMY", NULL }, .dated_titles = "01", .dated_at = 4 },
	{ .prefix = "", .profile = "gs1" },
};

/* The first row that an add-on starts with counts. 59999 is "above 99.98". */
static const struct book_addon {
	const char *start;
	struct price_rule price;
	const char *copy;
} book_addons[] = {
	{ .start = "59999" },
	{ .start = "99990", .copy = "used" },
	{ .start = "99991", .copy = "desk" },
	{ .start = "5", .price = { "USD", true, 1, 4, true } },
	{ .start = "6", .price = { "CAD", true, 1, 4, true } },
	{ .start = "0", .price = { "GBP", true, 1, 4, true } },
	{ .start = "" },
};
/* clang-format on */

const struct profile *profile_find(const char *name)
{
	char word[TEXT_WORD_SIZE];

	if (text_word(name, word))
		for (size_t i = 0; i < ARRAY_SIZE(profiles); i++)
			if (text_word_in(word, profiles[i].name) ||
			    text_word_in(word, profiles[i].other_names ?: ""))
				return &profiles[i];
	return NULL;
}

const struct profile *profile_at(size_t index)
{
	return index < ARRAY_SIZE(profiles) ? &profiles[index] : NULL;
}

enum periodicity profile_periodicity(const struct profile *profile, enum periodicity periodicity)
{
	if (periodicity == TCVN_HALF_MONTHLY)
		return FORTNIGHTLY;
	if (periodicity != TWICE_MONTHLY)
		return periodicity;
	return profile->twice_monthly ?: NUMBERED;
}

const struct scheme *profile_scheme(const struct profile *profile, enum periodicity periodicity,
				    const char *gtin, size_t len)
{
	const struct scheme *scheme = &profile->two[periodicity];

	for (size_t i = 0; len == 5 && periodicity != DAILY && i < ARRAY_SIZE(profile->own_five);
	     i++)
		if (profile->own_five[i].prefix && text_starts(gtin, profile->own_five[i].prefix))
			return &profile->own_five[i].scheme;
	if (len == 5)
		scheme = periodicity == DAILY ? &profile->five_daily : &profile->five_other;
	else if (!scheme->pattern)
		scheme = &profiles[0].two[periodicity];
	return scheme->pattern ? scheme : NULL;
}

int profile_daily_age(const struct profile *profile, const char *addon, int on)
{
	const struct scheme *scheme = &profile->five_daily;
	struct schedule schedule = { DAILY, 0, LEAD_DEFAULT, on };
	struct issue issue;

	if (!scheme->pattern || !strchr(scheme->pattern, 'Y') ||
	    !scheme_decode(scheme, &schedule, addon, &issue) || issue.future)
		return -1;
	return on - issue.start < DAILY_KEPT_DAYS ? abs(on - issue.start) : -1;
}

const struct market *profile_market(const char *gtin)
{
	const struct market *market = markets;

	/* In a GTIN-8 or GTIN-14 the same digits mean something else. */
	if (strlen(gtin) != 13)
		gtin = "";
	while (!text_starts(gtin, market->prefix))
		market++;
	return market;
}

bool profile_has_date_in_code(const char *gtin)
{
	const struct market *market = profile_market(gtin);

	return market->date.pattern && strchr(market->dated_titles, gtin[market->dated_at]);
}

size_t profile_stem_len(const char *gtin)
{
	return identifier_kind(identifier_gtin13(gtin)) == KIND_PERIODICAL ?
		       VARIANT_AT :
		       profile_market(gtin)->title_len;
}

const struct profile *profile_choose(const char *gtin, const struct profile *given)
{
	const struct market *market = profile_market(gtin);

	return given && !market->title_len ? given : profile_find(market->profile);
}

static const struct book_addon *find_book_addon(const char *addon)
{
	const struct book_addon *row = book_addons;

	while (!text_starts(addon, row->start))
		row++;
	return row;
}

const struct price_rule *profile_book_price(const char *addon)
{
	return &find_book_addon(addon)->price;
}

const char *profile_book_copy(const char *addon)
{
	return find_book_addon(addon)->copy;
}
