// SPDX-License-Identifier: MIT
#include "describe.h"

#include <stdio.h>

#include "core/common/event.h"
#include "core/common/text.h"
#include "core/table/cell.h"
#include "issue_fields.h"

/* False if the digits hold no price. */
static bool read_coded_price(const struct price_rule *rule, const struct code *code,
			     char price[PRICE_SIZE])
{
	int amount;

	if (!rule->currency || (rule->in_addon && strlen(code->addon) != 5))
		return false;
	amount =
		(int)text_number((rule->in_addon ? code->addon : code->gtin) + rule->at, rule->len);
	if (rule->cents)
		snprintf(price, PRICE_SIZE, "%d.%02d", amount / 100, amount % 100);
	else
		snprintf(price, PRICE_SIZE, "%d", amount);
	return amount;
}

static void put_price(const struct publication *publication, struct pubscan_event *event)
{
	const struct price_rule *rule = &publication->market->price;
	const struct title *title = &publication->title;
	char coded[PRICE_SIZE];
	bool has_coded, imported;

	/* On a book with a UPC, the five digits are part of its number. */
	if (publication->profile->book_prices &&
	    identifier_kind(identifier_gtin13(publication->code.gtin)) == KIND_BOOK) {
		rule = profile_book_price(publication->code.addon);
		event_put(event, "copy", profile_book_copy(publication->code.addon));
	}
	has_coded = read_coded_price(rule, &publication->code, coded);
	/* An imported copy is sold at the shop's own price. */
	imported = has_coded && title->price && title->currency &&
		   strcmp(title->currency, rule->currency);
	if (has_coded && !imported && !(publication->delivery && publication->delivery->price)) {
		event_put(event, "price", coded);
		event_put(event, "currency", rule->currency);
		return;
	}
	event_put(event, "price", title->price);
	if (title->price)
		event_put(event, "currency", title->currency ?: has_coded ? rule->currency : NULL);
	if (imported) {
		event_put(event, "cover_price", coded);
		event_put(event, "cover_currency", rule->currency);
	}
}

static void put_delivery(const struct delivery *delivery,
			 const struct pubscan_deliveries *deliveries, struct pubscan_event *event)
{
	event_put(event, "supplier", deliveries_text(deliveries, delivery->supplier));
	if (delivery->on_sale)
		event_put_day(event, "on_sale", delivery->on_sale);
	if (delivery->deadline)
		event_put_day(event, "deadline", delivery->deadline);
}

void publication_describe(const struct publication *publication,
			  const struct pubscan_options *options, struct pubscan_event *event)
{
	static const char *const kinds[] = { [KIND_BOOK] = "book",
					     [KIND_MUSIC] = "music",
					     [KIND_PERIODICAL] = "serial",
					     [KIND_PRODUCT] = "product" };

	event_put(event, "kind", kinds[publication->kind]);
	event_put(event, "gtin", publication->code.gtin);
	event_put(event, "addon", publication->code.addon);
	identifier_describe(options->ranges, publication->code.gtin, event);
	event_put(event, "title", publication->title.name);
	event_put(event, "publisher", publication->title.publisher);
	if (publication->kind == KIND_PERIODICAL)
		event_put(event, "periodicity",
			  periodicity_name(publication->schedule.periodicity));
	if (publication->kind == KIND_PERIODICAL ||
	    (publication->kind == KIND_BOOK && publication->profile_given))
		event_put(event, "profile", publication->profile->name);
	issue_fields_add(publication, event);
	if (publication->delivery)
		put_delivery(publication->delivery, options->deliveries, event);
	put_price(publication, event);
	event_put(event, "restriction", publication->market->restriction);
	titles_describe_extra(options->titles, publication->code.gtin, &publication->title, event);
}
