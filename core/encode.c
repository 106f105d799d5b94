// SPDX-License-Identifier: MIT
/* From a periodical and a date to its barcode. */
#include <errno.h>

#include "core/common/calendar.h"
#include "core/common/date_text.h"
#include "core/common/event.h"
#include "core/common/text.h"
#include "core/identifier/parse_digits.h"
#include "core/identifier/parse_typed.h"
#include "core/publication/describe.h"
#include "core/publication/publication.h"

/**
 * struct request - one call
 * @options: with the issue's date, if there is one, as the scan date
 * @possible: the codes that were typed, and the reason if the request is refused
 */
struct request {
	struct pubscan_options options;
	bool has_date, variant_assumed, issn_listed;
	const char *number;
	struct possible_codes possible;
	struct publication publication;
};

#define refuse(request, ...) (possible_set_error(&(request)->possible, __VA_ARGS__), false)

static bool find_periodical(struct request *request, const char *text)
{
	const struct code *code;

	parse_typed(&request->possible, text, strlen(text), FORMS_ALL);
	code = publication_choose_code(&request->possible, request->options.titles);
	if (!code) {
		/* Here it cannot be meant as text, so a wrong check digit is worth naming. */
		if (!request->possible.count)
			parse_digits(&request->possible, text, strcspn(text, "+"),
				     text_digits(text, 12) == 12);
		return refuse(request, "this is no ISSN or GTIN");
	}
	if (request->possible.count > 1 && !pubscan_titles_has(request->options.titles, code->gtin))
		return refuse(request,
			      "these digits can be more than one code: write an ISSN with its "
			      "hyphen, or a GTIN with 13 digits");
	publication_resolve(&request->publication, &request->options, code);
	if (request->publication.kind != KIND_PERIODICAL &&
	    (request->publication.title.kind || identifier_kind(identifier_gtin13(code->gtin))))
		return refuse(request, "only a serial has issues");
	if (strlen(code->gtin) == 14)
		return refuse(request, "a GTIN-14 takes no add-on");
	return true;
}

/* How well a variant suits the issue: 0 if it is not listed, 2 if it is that weekday's, else 1. */
static int rate_variant(const struct request *request, const struct code *code)
{
	int weekday = request->has_date ? calendar_weekday(request->options.on) : 0;
	struct publication publication;

	if (!pubscan_titles_has(request->options.titles, code->gtin))
		return 0;
	publication_resolve(&publication, &request->options, code);
	if (publication.schedule.periodicity != DAILY || !weekday)
		return 1;
	/* With a row for the ISSN, every price code is listed, and none is the title's own. */
	if (request->issn_listed)
		return 1 + (publication.title.weekday == weekday);
	return 1 + (publication.schedule.weekday == weekday);
}

/* An ISSN stands for all its variants: take the list's for this weekday, or else its only one. */
static bool find_variant(struct request *request)
{
	struct code code = request->publication.code, best = code;
	int best_rating = 0, equals = 0;

	request->issn_listed = titles_has_issn(request->options.titles, code.gtin);
	code.form = FORM_GTIN;
	for (unsigned int variant = 0; variant < 100; variant++) {
		int rating;

		text_put_number(code.gtin + VARIANT_AT, 2, variant);
		identifier_add_check_digit(code.gtin);
		rating = rate_variant(request, &code);
		equals = rating > best_rating ? 1 : equals + (rating == best_rating);
		if (rating > best_rating) {
			best_rating = rating;
			best = code;
		}
	}
	if (strcmp(best.gtin, request->publication.code.gtin) == 0)
		return true;
	publication_resolve(&request->publication, &request->options, &best);
	if (best_rating == 1 && equals > 1 &&
	    !publication_has_year_in_variant(&request->publication))
		return refuse(
			request,
			"the title list has %d variants of this ISSN: name one, or give its 13 digits",
			equals);
	return true;
}

static void write_variant(struct request *request, const char *pattern, int day)
{
	struct code code = request->publication.code;

	scheme_encode(&(struct scheme){ pattern, NULL }, day, 0, code.gtin + VARIANT_AT);
	identifier_add_check_digit(code.gtin);
	publication_resolve(&request->publication, &request->options, &code);
}

static bool set_weekday(struct request *request)
{
	int weekday = calendar_weekday(request->options.on);
	struct publication *publication = &request->publication;

	if (publication->schedule.periodicity != DAILY)
		return true;
	if (publication->weekday_in_variant) {
		request->variant_assumed = publication->code.form == FORM_ISSN &&
					   strchr(publication->profile->variant, 'x');
		write_variant(request, publication->profile->variant, request->options.on);
	}
	if (publication->schedule.weekday && publication->schedule.weekday != weekday)
		return refuse(request, "this code is for weekday %d, and the date is weekday %d",
			      publication->schedule.weekday, weekday);
	return true;
}

static bool write_issue_digits(struct request *request, const struct scheme *scheme, char *digits)
{
	int max = scheme_number_max(scheme), number = 0;

	if (scheme_has_date(scheme) && !request->has_date)
		return refuse(request, "this serial's barcode holds a date: give the issue's date");
	if (!max && request->number)
		return refuse(request, "this serial's barcode holds no number");
	if (max && !(request->number && text_integer(request->number, 1, max, &number)))
		return refuse(request, "this serial's add-on holds a number: give one from 1 to %d",
			      max);
	scheme_encode(scheme, request->options.on, number, digits);
	return true;
}

/* Five digits where the title or its market has a rule for them, unless they lack their number. */
static struct scheme choose_scheme(const struct request *request)
{
	const struct publication *publication = &request->publication;
	struct scheme five = publication_scheme(publication, 5);

	if (publication->title.addon5 || (five.pattern && !publication->title.addon2 &&
					  (!scheme_number_max(&five) || request->number)))
		return five;
	return publication_scheme(publication, 2);
}

static bool set_addon(struct request *request)
{
	struct publication *publication = &request->publication;
	struct scheme scheme = choose_scheme(request);
	struct code code = publication->code;
	int year = calendar_date(request->options.on).year;

	if (!scheme.pattern)
		return refuse(request, "the periodicity is unknown: give it, or list the title");
	/* Digits that the pattern ignores come from the add-on that was typed, if any. */
	if (strlen(code.addon) != strlen(scheme.pattern))
		text_copy(code.addon, "00000", strlen(scheme.pattern));
	if (!write_issue_digits(request, &scheme, code.addon))
		return false;
	publication_resolve(publication, &request->options, &code);
	if (strchr(scheme.pattern, 'W'))
		calendar_week(request->options.on, &year);
	if (request->has_date && publication_has_year_in_variant(publication))
		write_variant(request, "Yx", calendar_day(year, 1, 1));
	return true;
}

static bool set_issue(struct request *request)
{
	struct publication *publication = &request->publication;

	if (publication->code.form == FORM_ISSN && !find_variant(request))
		return false;
	if (!publication->market->date.pattern)
		return (!request->has_date || set_weekday(request)) && set_addon(request);
	if (!profile_has_date_in_code(publication->code.gtin))
		return refuse(request, "how this magazine's code holds its date is unknown");
	if (!write_issue_digits(request, &publication->market->date, publication->code.gtin))
		return false;
	identifier_add_check_digit(publication->code.gtin);
	return true;
}

int pubscan_encode(const struct pubscan_options *options, const char *code, const char *date,
		   const char *number, struct pubscan_event *event)
{
	struct request request = { .options = *options, .has_date = date, .number = number };

	/* The way back is by the rules alone. */
	request.options.deliveries = NULL;
	pubscan_event_clear(event);
	if (date)
		request.options.on = date_text_day(date);
	if (!request.options.on)
		return -EINVAL;
	event_put_raw(event, code, strlen(code));
	if (find_periodical(&request, code) && set_issue(&request)) {
		publication_describe(&request.publication, &request.options, event);
		if (request.variant_assumed)
			pubscan_event_warn(event, "variant-assumed");
	} else {
		event_put(event, "kind", "invalid");
		event_put(event, "error", request.possible.error);
	}
	return event_finish(event);
}
