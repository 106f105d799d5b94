// SPDX-License-Identifier: MIT
/* From a serial and a date to its barcode. */
#include <errno.h>

#include "calendar.h"
#include "event.h"
#include "item.h"
#include "text.h"

/**
 * struct request - one call
 * @options: with the issue's date, if there is one, as the scan date
 * @readings: holds the error too
 */
struct request {
	struct pubscan_options options;
	bool has_date, variant_assumed;
	const char *number;
	struct readings readings;
	struct item item;
};

#define refuse(request, ...) (reading_blame(&(request)->readings, __VA_ARGS__), false)

static bool find_serial(struct request *request, const char *text)
{
	const struct code *code;

	typed_read(&request->readings, text, strlen(text), FORMS_ALL);
	code = item_choose(&request->readings, request->options.titles);
	if (!code) {
		/* Here it cannot be meant as text, so a wrong check digit is worth naming. */
		if (!request->readings.count)
			scan_read_data(&request->readings, text, strcspn(text, "+"),
				       text_digits(text, 12) == 12);
		return refuse(request, "this is no ISSN or GTIN");
	}
	if (request->readings.count > 1 && !pubscan_titles_has(request->options.titles, code->gtin))
		return refuse(request,
			      "these digits can be more than one code: write an ISSN with its "
			      "hyphen, or a GTIN with 13 digits");
	item_resolve(&request->item, &request->options, code);
	if (request->item.kind != KIND_SERIAL &&
	    (request->item.title.kind || identifier_kind(identifier_item(code->gtin))))
		return refuse(request, "only a serial has issues");
	if (strlen(code->gtin) == 14)
		return refuse(request, "a GTIN-14 takes no add-on");
	return true;
}

/* An ISSN stands for all its variants: take the list's first for this weekday, if it has one. */
static void find_variant(struct request *request, int weekday)
{
	struct code code = request->item.code;
	struct item item;

	for (unsigned int variant = 0; variant < 100; variant++) {
		text_put_number(code.gtin + VARIANT_AT, 2, variant);
		identifier_seal(code.gtin);
		item_resolve(&item, &request->options, &code);
		if (item.title.weekday == weekday && item.schedule.periodicity == DAILY) {
			request->item = item;
			return;
		}
	}
}

static bool set_weekday(struct request *request)
{
	int weekday = calendar_weekday(request->options.on);
	struct item *item = &request->item;

	if (item->code.form == FORM_ISSN)
		find_variant(request, weekday);
	if (item->schedule.periodicity != DAILY)
		return true;
	if (item->weekday_in_variant) {
		struct code code = item->code;

		request->variant_assumed =
			code.form == FORM_ISSN && strchr(item->profile->variant, 'x');
		scheme_encode(&(struct scheme){ item->profile->variant, NULL }, request->options.on,
			      0, code.gtin + VARIANT_AT);
		identifier_seal(code.gtin);
		item_resolve(item, &request->options, &code);
	}
	if (item->schedule.weekday && item->schedule.weekday != weekday)
		return refuse(request, "this code is for weekday %d, and the date is weekday %d",
			      item->schedule.weekday, weekday);
	return true;
}

static bool fill(struct request *request, const struct scheme *scheme, char *digits)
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
	struct item *item = &request->item;
	enum periodicity periodicity = item->schedule.periodicity;
	const struct scheme own = { item->title.addon5, NULL }, *scheme = &own;
	char *addon = item->code.addon;
	size_t len;

	if (!own.pattern && !periodicity)
		return refuse(request, "the periodicity is unknown: give it, or list the title");
	if (!own.pattern) {
		scheme = profile_scheme(item->profile, periodicity, 5);
		if (!scheme || (scheme_number_max(scheme) && !request->number))
			scheme = profile_scheme(item->profile, periodicity, 2);
	}
	len = strlen(scheme->pattern);
	/* Digits that the pattern ignores come from the add-on that was typed, if any. */
	if (strlen(addon) != len)
		text_copy(addon, "00000", len);
	return fill(request, scheme, addon);
}

static bool set_issue(struct request *request)
{
	struct item *item = &request->item;

	if (!item->market->date.pattern)
		return (!request->has_date || set_weekday(request)) && set_addon(request);
	if (!item_has_date_in_code(item))
		return refuse(request, "how this magazine's code holds its date is unknown");
	if (!fill(request, &item->market->date, item->code.gtin))
		return false;
	identifier_seal(item->code.gtin);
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
	if (find_serial(&request, code) && set_issue(&request)) {
		item_describe(&request.item, &request.options, event);
		if (request.variant_assumed)
			pubscan_event_warn(event, "variant-assumed");
	} else {
		event_put(event, "kind", "invalid");
		event_put(event, "error", request.readings.error);
	}
	return event_finish(event);
}
