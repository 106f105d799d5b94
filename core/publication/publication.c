// SPDX-License-Identifier: MIT
#include "publication.h"

#include "core/common/calendar.h"
#include "core/common/text.h"

/* A copy that has been off sale for longer is not dated by an inferred rhythm. */
#define RHYTHM_REACH_DAYS 92
/* By its rule, an issue starts so long after a delivery's, and at most so far ahead. */
#define COME_ROUND_DAYS 180
#define COME_ROUND_LEAD 14
/* A half-month of 16 days that starts on a Sunday lasts so much longer than its two weeks. */
#define HALF_MONTH_OVERHANG 8

const struct code *publication_choose_code(struct possible_codes *possible,
					   const struct pubscan_titles *titles)
{
	struct title title;

	if (possible->count == 1 && !possible->doubtful)
		return possible->codes;
	for (size_t i = 0; i < possible->count; i++) {
		struct code listed = possible->codes[i];

		if (titles_find(titles, listed.gtin, &title)) {
			memmove(possible->codes + 1, possible->codes, i * sizeof(listed));
			possible->codes[0] = listed;
			possible->doubtful = false;
			break;
		}
	}
	return possible->count && !possible->doubtful ? possible->codes : NULL;
}

static enum kind resolve_kind(const struct publication *publication)
{
	enum kind kind = identifier_kind(identifier_gtin13(publication->code.gtin));
	const struct title *title = &publication->title;

	if (kind)
		return kind;
	if (publication->market->title_len)
		return KIND_PERIODICAL;
	if (title->kind)
		return title->kind;
	return publication->schedule.periodicity || title->addon2 ? KIND_PERIODICAL : KIND_PRODUCT;
}

static void resolve_periodicity(struct publication *publication,
				const struct pubscan_options *options)
{
	struct title *title = &publication->title;
	enum periodicity said = title->periodicity;

	if (!said)
		said = profile_has_date_in_code(publication->code.gtin) ? MONTHLY :
									  options->periodicity;
	publication->schedule.periodicity = profile_periodicity(publication->profile, said);
	if (publication->schedule.periodicity == FORTNIGHTLY && said != FORTNIGHTLY &&
	    !title->has_off_sale_days)
		title->off_sale_days = HALF_MONTH_OVERHANG;
}

static int variant_weekday(const char *pattern, const char *variant)
{
	int weekday = 0;

	for (int i = 0; i < 2; i++) {
		if (pattern[i] == 'E')
			weekday = variant[i] - '0';
		else if (pattern[i] != 'x' && pattern[i] != variant[i])
			return 0;
	}
	return weekday <= 7 ? weekday : 0;
}

struct scheme publication_scheme(const struct publication *publication, size_t len)
{
	const char *own = len == 5 ? publication->title.addon5 : publication->title.addon2;
	const struct scheme *usual =
		profile_scheme(publication->profile, publication->schedule.periodicity,
			       publication->code.gtin, len);

	if (own)
		return (struct scheme){ own, scheme_quarters };
	return usual && publication->schedule.periodicity ? *usual : (struct scheme){ 0 };
}

bool publication_has_year_in_variant(const struct publication *publication)
{
	return publication->profile->year_in_variant &&
	       identifier_kind(publication->code.gtin) == KIND_PERIODICAL;
}

bool publication_read_addon(const struct publication *publication, const struct scheme *scheme,
			    const struct schedule *schedule, struct issue *issue)
{
	char pattern[ADDON_SIZE + 1] = "Y",
				  digits[ADDON_SIZE + 1] = { publication->code.gtin[VARIANT_AT] };

	if (!publication_has_year_in_variant(publication) || strchr(scheme->pattern, 'Y'))
		return scheme_decode(scheme, schedule, publication->code.addon, issue);
	stpcpy(pattern + 1, scheme->pattern);
	stpcpy(digits + 1, publication->code.addon);
	return scheme_decode(&(struct scheme){ pattern, scheme->parts }, schedule, digits, issue);
}

/* False if the code has no add-on, or none that names an issue. */
static bool read_issue(const struct publication *publication, struct issue *issue)
{
	size_t len = strlen(publication->code.addon);
	struct scheme scheme = len ? publication_scheme(publication, len) : (struct scheme){ 0 };

	return scheme.pattern &&
	       publication_read_addon(publication, &scheme, &publication->schedule, issue);
}

/* The weekday of a daily whose add-on names a day; else 0. */
static int addon_weekday(const struct publication *publication)
{
	struct publication unknown = *publication;
	struct issue issue;

	unknown.schedule.weekday = 0;
	return read_issue(&unknown, &issue) && issue.start && issue.start == issue.end ?
		       calendar_weekday(issue.start) :
		       0;
}

/* The barcode's own weekday wins over the list's and the flag's, and picks the list's row. */
static void resolve_weekday(struct publication *publication, const struct pubscan_options *options)
{
	const char *gtin = publication->code.gtin, *pattern = publication->profile->variant;
	bool has_variant = pattern && identifier_kind(identifier_gtin13(gtin)) == KIND_PERIODICAL;
	int own = has_variant ? variant_weekday(pattern, gtin + VARIANT_AT) : 0;
	int given = publication->title.weekday ?: options->weekday;

	publication->weekday_in_variant = has_variant && (own || !publication->title.weekday);
	publication->schedule.weekday = own ?: given;
	if (publication->schedule.periodicity != DAILY ||
	    !(given || titles_has_weekday_rows(options->titles)))
		return;
	own = addon_weekday(publication) ?: own;
	publication->weekday_conflict = own && given && own != given;
	if (!own && !given)
		return;
	titles_find_on(options->titles, gtin, own ?: given, &publication->title);
	publication->schedule.lead = publication->title.lead;
}

static bool needs_rhythm(const struct publication *publication)
{
	const struct title *title = &publication->title;
	size_t len = strlen(publication->code.addon);

	return len && !publication->schedule.periodicity &&
	       !(len == 5 ? title->addon5 : title->addon2) && !publication->market->date.pattern &&
	       (publication->kind == KIND_PERIODICAL ||
		(publication->kind == KIND_PRODUCT && !title->kind));
}

/* Past scans date this one only if it looks like another of them. */
static void follow_rhythm(struct publication *publication, const struct rhythm_source *source)
{
	struct publication trial = *publication;
	size_t len = strlen(publication->code.addon);
	struct rhythm rhythm;
	struct issue issue;

	if (!source->find(source->data, publication->code.gtin, &rhythm) || rhythm.addon_len != len)
		return;
	*(len == 5 ? &trial.title.addon5 : &trial.title.addon2) = rhythm.pattern;
	trial.schedule.periodicity = rhythm.periodicity;
	trial.schedule.weekday = rhythm.weekday ?: trial.schedule.weekday;
	if (trial.schedule.lead == LEAD_DEFAULT)
		trial.schedule.lead = rhythm.lead;
	if (!trial.title.has_off_sale_days)
		trial.title.off_sale_days = rhythm.off_sale_days;
	trial.kind = KIND_PERIODICAL;
	trial.inferred = true;
	if (read_issue(&trial, &issue) && !issue.old && !issue.future &&
	    (!issue.start || issue.end >= trial.schedule.on - RHYTHM_REACH_DAYS))
		*publication = trial;
}

/* Only if they name a day on which it can have been sold: a comic from abroad has five too. */
static void take_five_for_daily(struct publication *publication)
{
	const struct delivery *delivery = publication->delivery;
	const struct profile *profile = publication->profile;

	if (delivery && delivery->on_sale && delivery->recall >= delivery->on_sale + 7)
		return;
	if (profile->five_is_daily && publication->kind == KIND_PERIODICAL &&
	    !publication->schedule.periodicity && !publication->title.addon5 &&
	    strlen(publication->code.addon) == 5 &&
	    profile_daily_age(profile, publication->code.addon, publication_day(publication)) >= 0)
		publication->schedule.periodicity = DAILY;
}

void publication_take_delivery(struct publication *publication,
			       const struct pubscan_deliveries *deliveries,
			       const struct delivery *delivery)
{
	struct title *title = &publication->title;

	publication->delivery = delivery;
	publication->issue_name = deliveries_text(deliveries, delivery->issue);
	title->name = deliveries_text(deliveries, delivery->title) ?: title->name;
	title->price = deliveries_text(deliveries, delivery->price) ?: title->price;
	if (delivery->price || !title->price)
		title->currency =
			deliveries_text(deliveries, delivery->currency) ?: title->currency;
	if (publication->kind == KIND_PRODUCT && !title->kind && *publication->code.addon)
		publication->kind = KIND_PERIODICAL;
	take_five_for_daily(publication);
}

/* Last year's note must not date this year's copy, while its own note has yet to come. */
static bool has_come_round(const struct publication *publication, const struct delivery *delivery)
{
	struct issue issue;

	return delivery->since && read_issue(publication, &issue) && issue.start &&
	       issue.start <= publication->schedule.on + COME_ROUND_LEAD &&
	       issue.start > (delivery->recall ?: delivery->since) + COME_ROUND_DAYS;
}

static void find_delivery(struct publication *publication,
			  const struct pubscan_deliveries *deliveries)
{
	bool is_last;
	const struct delivery *delivery =
		deliveries_find(deliveries, &publication->code, publication->schedule.on, &is_last);

	if (delivery && !(is_last && has_come_round(publication, delivery)))
		publication_take_delivery(publication, deliveries, delivery);
}

void publication_resolve(struct publication *publication, const struct pubscan_options *options,
			 const struct code *code)
{
	const struct title *title = &publication->title;

	*publication = (struct publication){ .code = *code, .market = profile_market(code->gtin) };
	code = &publication->code;
	publication->is_listed = titles_find(options->titles, code->gtin, &publication->title);
	publication->profile = title_profile(title, code->gtin, options->profile);
	publication->profile_given = title->profile || options->profile;
	publication->schedule = (struct schedule){ .lead = title->lead, .on = options->on };
	resolve_periodicity(publication, options);
	publication->kind = resolve_kind(publication);
	resolve_weekday(publication, options);
	find_delivery(publication, options->deliveries);
	if (options->rhythms.find && !publication->delivery && needs_rhythm(publication))
		follow_rhythm(publication, &options->rhythms);
	take_five_for_daily(publication);
}
