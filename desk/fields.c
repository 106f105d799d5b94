// SPDX-License-Identifier: MIT
#include "fields.h"

#include "core/common/event.h"
#include "host/event/field.h"
#include "desk/rules/status.h"

static void put_known(struct pubscan_event *event, const char *name, int64_t number)
{
	if (number >= 0)
		pubscan_event_add_integer(event, name, number);
}

void fields_add_names(struct pubscan_event *event, const struct tally_line *line)
{
	event_put(event, "supplier", line->supplier);
	event_put(event, "title", line->title);
	event_put(event, "issue", line->issue);
	event_put(event, "issue_start", line->issue_start);
	event_put(event, "gtin", line->gtin);
	event_put(event, "addon", line->addon);
	event_put(event, "top_up", line->top_up);
	event_put(event, "raw", *line->gtin ? NULL : line->barcode);
}

void fields_add_line(struct pubscan_event *event, const struct tally_line *line)
{
	fields_add_names(event, line);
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
	event_put(event, "on_sale", line->on_sale);
	put_known(event, "agreed", line->agreed ?: -1);
	put_known(event, "sold_out", line->is_sold_out ? 1 : -1);
	event_put(event, "doubt", line->doubt);
	event_put(event, "article", line->article);
}

const char *fields_finding(const struct tally_line *line)
{
	if (!line_has_status(line, STATUS_ARRIVED) || line->delivered < 0)
		return line->status;
	if (line->shortfall)
		return line->shortfall > 0 ? STATUS_SHORT : STATUS_CAME_LATER;
	if (line->extra)
		return STATUS_EXTRA;
	return line->copies == line->delivered ? STATUS_COMPLETE : STATUS_CLAIMED;
}

void fields_add_arrival(struct pubscan_event *event, const struct tally_line *line)
{
	fields_add_names(event, line);
	event_put(event, "status", fields_finding(line));
	put_known(event, "delivered", line->delivered);
	pubscan_event_add_integer(event, "arrived", line->copies);
	pubscan_event_add_integer(event, "short", line->shortfall);
	pubscan_event_add_integer(
		event, "extra", line_has_status(line, STATUS_NO_NOTE) ? line->copies : line->extra);
	put_known(event, "claimed_earlier", line->earlier ?: -1);
	event_put(event, "price", line->price);
	event_put(event, "net_price", line->net_price);
	event_put(event, "currency", line->currency);
	event_put(event, "claim", line->credit);
	event_put(event, "on_sale", line->on_sale);
	event_put(event, "doubt", line->doubt);
	event_put(event, "article", line->article);
}

void fields_add_heading(struct pubscan_event *event, const struct returns_note *note)
{
	event_put(event, "shop", note->shop);
	event_put(event, "account", note->account);
	event_put(event, "date", note->date);
	event_put(event, "reference", note->reference);
	put_known(event, "note", note->number ?: -1);
}

void fields_add_summary(struct pubscan_event *event, const struct returns_notes *notes,
			const struct returns_note *note)
{
	struct note_totals totals = { 0 };

	returns_note_add_up(notes, note, &totals);
	event_put(event, "supplier", note->supplier);
	fields_add_heading(event, note);
	fields_add_totals(event, &totals, note->is_claim);
}

void fields_add_totals(struct pubscan_event *event, const struct note_totals *totals, bool is_claim)
{
	char amount[MONEY_SIZE];

	put_known(event, "copies", totals->due);
	put_known(event, "apart", is_claim ? -1 : totals->apart);
	put_known(event, "came_later", is_claim ? totals->late : -1);
	pubscan_event_open(event, "credits", PUBSCAN_LIST);
	for (size_t i = 0; i < totals->n_credits; i++) {
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		event_put(event, "credit", note_credit_format(&totals->credits[i], amount));
		event_put(event, "currency", totals->credits[i].currency);
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
}

void fields_add_shelf_item(struct pubscan_event *event, const struct shelf_item *item)
{
	static const char *const names[] = { "supplier", "title", "issue",    "issue_start",
					     "gtin",	 "addon", "off_sale", "deadline" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		event_put(event, names[i], field_text(item->judgement->event, names[i]));
	put_known(event, "delivered", item->figures.delivered);
	put_known(event, "days_left", item->days_left);
	put_known(event, "counted", item->figures.counted);
	if (item->figures.top_up)
		event_put_day(event, "top_up", item->figures.top_up);
	if (item->judgement->shares_barcode)
		event_put_day(event, "on_sale", item->judgement->delivery->since);
}
