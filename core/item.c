// SPDX-License-Identifier: MIT
#include "item.h"

#include <stdio.h>

#include "event.h"
#include "text.h"

const struct code *item_choose(struct readings *readings, const struct pubscan_titles *titles)
{
	struct title title;

	if (readings->count == 1 && !readings->doubtful)
		return readings->codes;
	for (size_t i = 0; i < readings->count; i++) {
		struct code listed = readings->codes[i];

		if (table_find(titles, listed.gtin, &title)) {
			memmove(readings->codes + 1, readings->codes, i * sizeof(listed));
			readings->codes[0] = listed;
			readings->doubtful = false;
			break;
		}
	}
	return readings->count && !readings->doubtful ? readings->codes : NULL;
}

static enum kind resolve_kind(const struct item *item)
{
	enum kind kind = identifier_kind(identifier_item(item->code.gtin));

	if (kind)
		return kind;
	if (item->market->title_len)
		return KIND_SERIAL;
	return item->title.kind ?: item->schedule.periodicity ? KIND_SERIAL : KIND_PRODUCT;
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

bool item_has_date_in_code(const struct item *item)
{
	const struct market *market = item->market;

	return market->date.pattern &&
	       strchr(market->dated_titles, item->code.gtin[market->dated_at]);
}

void item_resolve(struct item *item, const struct pubscan_options *options, const struct code *code)
{
	const struct title *title = &item->title;
	struct schedule *schedule = &item->schedule;

	item->code = *code;
	item->market = profile_market(code->gtin);
	table_find(options->titles, code->gtin, &item->title);

	item->profile = title->profile ?: item->market->title_len ? NULL : options->profile;
	item->profile_given = item->profile;
	item->profile = item->profile ?: profile_find(item->market->profile);

	*schedule =
		(struct schedule){ title->periodicity, title->weekday, title->lead, options->on };
	if (!schedule->periodicity)
		schedule->periodicity =
			item_has_date_in_code(item) ? MONTHLY : options->periodicity;
	item->weekday_in_variant = !title->weekday && item->profile->variant &&
				   identifier_kind(identifier_item(code->gtin)) == KIND_SERIAL;
	if (item->weekday_in_variant)
		schedule->weekday =
			variant_weekday(item->profile->variant, code->gtin + VARIANT_AT);
	schedule->weekday = schedule->weekday ?: options->weekday;
	item->kind = resolve_kind(item);
}

/* False if the digits hold no price. */
static bool put_coded_price(const struct price_rule *rule, const struct code *code,
			    struct pubscan_event *event)
{
	char price[16];
	int amount;

	if (!rule->currency || (rule->in_addon && strlen(code->addon) != 5))
		return false;
	amount =
		(int)text_number((rule->in_addon ? code->addon : code->gtin) + rule->at, rule->len);
	if (!amount)
		return false;
	if (rule->cents)
		snprintf(price, sizeof(price), "%d.%02d", amount / 100, amount % 100);
	else
		snprintf(price, sizeof(price), "%d", amount);
	event_put(event, "price", price);
	event_put(event, "currency", rule->currency);
	return true;
}

static void put_price(const struct item *item, struct pubscan_event *event)
{
	const struct price_rule *rule = &item->market->price;

	/* On a book with a UPC, the five digits are part of its number. */
	if (item->profile->book_prices &&
	    identifier_kind(identifier_item(item->code.gtin)) == KIND_BOOK) {
		rule = profile_book_price(item->code.addon);
		event_put(event, "copy", profile_book_copy(item->code.addon));
	}
	if (!put_coded_price(rule, &item->code, event) && item->title.price) {
		event_put(event, "price", item->title.price);
		event_put(event, "currency", item->title.currency);
	}
}

void item_describe(const struct item *item, const struct pubscan_options *options,
		   struct pubscan_event *event)
{
	static const char *const kinds[] = { [KIND_BOOK] = "book",
					     [KIND_MUSIC] = "music",
					     [KIND_SERIAL] = "serial",
					     [KIND_PRODUCT] = "product" };

	event_put(event, "kind", kinds[item->kind]);
	event_put(event, "gtin", item->code.gtin);
	event_put(event, "addon", item->code.addon);
	identifier_describe(options->ranges, item->code.gtin, event);
	event_put(event, "title", item->title.name);
	event_put(event, "publisher", item->title.publisher);
	if (item->kind == KIND_SERIAL)
		event_put(event, "periodicity", periodicity_name(item->schedule.periodicity));
	if (item->kind == KIND_SERIAL || (item->kind == KIND_BOOK && item->profile_given))
		event_put(event, "profile", item->profile->name);
	if (item->kind == KIND_SERIAL)
		serial_describe(item, event);
	put_price(item, event);
	table_describe_extra(options->titles, &item->title, event);
}
