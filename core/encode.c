// SPDX-License-Identifier: MIT
/* From a periodical and a date to its barcode. */
#include <errno.h>

#include "core/common/calendar.h"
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
	bool has_date, variant_assumed;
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

/* An ISSN stands for all its variants: take the list's first for this weekday, if it has one. */
static void find_variant(struct request *request, int weekday)
{
	struct code code = request->publication.code;
	struct publication publication;

	for (unsigned int variant = 0; variant < 100; variant++) {
		text_put_number(code.gtin + VARIANT_AT, 2, variant);
		identifier_add_check_digit(code.gtin);
		publication_resolve(&publication, &request->options, &code);
		if (publication.title.weekday == weekday &&
		    publication.schedule.periodicity == DAILY) {
			request->publication = publication;
			return;
		}
	}
}

static bool set_weekday(struct request *request)
{
	int weekday = calendar_weekday(request->options.on);
	struct publication *publication = &request->publication;

	if (publication->code.form == FORM_ISSN)
		find_variant(request, weekday);
	if (publication->schedule.periodicity != DAILY)
		return true;
	if (publication->weekday_in_variant) {
		struct code code = publication->code;

		request->variant_assumed =
			code.form == FORM_ISSN && strchr(publication->profile->variant, 'x');
		scheme_encode(&(struct scheme){ publication->profile->variant, NULL },
			      request->options.on, 0, code.gtin + VARIANT_AT);
		identifier_add_check_digit(code.gtin);
		publication_resolve(publication, &request->options, &code);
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

static bool set_addon(struct request *request)
{
	struct publication *publication = &request->publication;
	enum periodicity periodicity = publication->schedule.periodicity;
	const struct scheme own = { publication->title.addon5, NULL }, *scheme = &own;
	char *addon = publication->code.addon;
	size_t len;

	if (!own.pattern && !periodicity)
		return refuse(request, "the periodicity is unknown: give it, or list the title");
	if (!own.pattern) {
		scheme = profile_scheme(publication->profile, periodicity, 5);
		if (!scheme || (scheme_number_max(scheme) && !request->number))
			scheme = profile_scheme(publication->profile, periodicity, 2);
	}
	len = strlen(scheme->pattern);
	/* Digits that the pattern ignores come from the add-on that was typed, if any. */
	if (strlen(addon) != len)
		text_copy(addon, "00000", len);
	return write_issue_digits(request, scheme, addon);
}

static bool set_issue(struct request *request)
{
	struct publication *publication = &request->publication;

	if (!publication->market->date.pattern)
		return (!request->has_date || set_weekday(request)) && set_addon(request);
	if (!publication_has_date_in_code(publication))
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

	pubscan_event_clear(event);
	if (date)
		request.options.on = calendar_parse(date);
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
