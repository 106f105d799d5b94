// SPDX-License-Identifier: MIT
#include "fields.h"

#include "core/common/event.h"
#include "host/event/field.h"

static void put_known(struct pubscan_event *event, const char *name, int64_t number)
{
	if (number >= 0)
		pubscan_event_add_integer(event, name, number);
}

void fields_add_line(struct pubscan_event *event, const struct tally_line *line)
{
	event_put(event, "supplier", line->supplier);
	event_put(event, "title", line->title);
	event_put(event, "issue", line->issue);
	event_put(event, "issue_start", line->issue_start);
	event_put(event, "gtin", line->gtin);
	event_put(event, "addon", line->addon);
	event_put(event, "raw", *line->gtin ? NULL : line->barcode);
	event_put(event, "status", line->status);
	put_known(event, "copies", line->copies);
	put_known(event, "delivered", line->delivered);
	put_known(event, "returned_earlier", line->earlier ?: -1);
	put_known(event, "sold", line->sold);
	event_put(event, "price", line->price);
	event_put(event, "net_price", line->net_price);
	event_put(event, "currency", line->currency);
	event_put(event, "credit", line->credit);
	event_put(event, "deadline", line->deadline);
}

void fields_add_heading(struct pubscan_event *event, const struct note_heading *heading)
{
	event_put(event, "shop", heading->shop);
	event_put(event, "account", heading->account);
	event_put(event, "date", heading->date);
	event_put(event, "reference", heading->reference);
}

void fields_add_shelf_item(struct pubscan_event *event, const struct shelf_item *item)
{
	static const char *const names[] = { "supplier", "title", "issue",    "issue_start",
					     "gtin",	 "addon", "off_sale", "deadline" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		event_put(event, names[i], field_text(item->judgement->event, names[i]));
	put_known(event, "delivered", item->judgement->delivery->copies);
	put_known(event, "days_left", item->days_left);
}
