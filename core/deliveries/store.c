// SPDX-License-Identifier: MIT
#include "store.h"

#include <stdio.h>
#include <stdlib.h>

#include "core/common/event.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "doubts.h"

/* Where the first day on sale is unknown, @since is a later day, such as the recall. */
#define UNKNOWN_SALE_DAYS 120
#define DOUBTS_LISTED 20

void delivery_set_code(struct delivery *delivery, const struct code *code)
{
	enum kind kind = identifier_kind(identifier_gtin13(code->gtin));
	size_t len = strlen(code->addon);

	delivery->key = text_number(code->gtin, strlen(code->gtin)) |
			(code->form == FORM_ISSN ? DELIVERY_ISSN : 0);
	/* A book's add-on is its price. */
	delivery->addon_len = kind == KIND_BOOK || kind == KIND_MUSIC ? 0 : (int)len;
	delivery->addon = delivery->addon_len ? (int)text_number(code->addon, len) : DELIVERY_NONE;
}

void delivery_code(const struct delivery *delivery, struct code *code)
{
	unsigned long long gtin = (delivery->key & ~DELIVERY_ISSN) % 100000000000000;

	*code = (struct code){ .form = FORM_GTIN };
	snprintf(code->gtin, sizeof(code->gtin), gtin < 100000000 ? "%08llu" : "%013llu", gtin);
	text_put_number(code->addon, delivery->addon_len, delivery->addon);
}

bool deliveries_have_supplier(const struct pubscan_deliveries *deliveries, const char *supplier)
{
	for (size_t i = 0; i < deliveries_count(deliveries); i++)
		if (words_same(
			    deliveries_text(deliveries, deliveries_at(deliveries, i)->supplier) ?:
												  "",
			    supplier))
			return true;
	return false;
}

int delivery_compare_barcodes(const struct delivery *one, const struct delivery *other)
{
	return (one->key > other->key) - (one->key < other->key) ?: one->addon - other->addon;
}

static bool is_same_issue(const struct delivery *one, const struct delivery *other)
{
	return delivery_compare_barcodes(one, other) == 0 && one->since == other->since;
}

const struct delivery *deliveries_of_issue(const struct pubscan_deliveries *deliveries,
					   const struct delivery *delivery, size_t *count)
{
	const struct delivery *start = deliveries_at(deliveries, 0),
			      *end = start + deliveries_count(deliveries);

	while (delivery > start && is_same_issue(delivery - 1, delivery))
		delivery--;
	for (*count = 1; delivery + *count < end && is_same_issue(delivery + *count, delivery);)
		++*count;
	return delivery;
}

/* The first delivery whose barcode is not below @wanted's. */
static size_t find_place(const struct pubscan_deliveries *deliveries, const struct delivery *wanted)
{
	size_t low = 0, high = deliveries_count(deliveries);

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (delivery_compare_barcodes(deliveries_at(deliveries, middle), wanted) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

const struct delivery *deliveries_of_barcode(const struct pubscan_deliveries *deliveries,
					     const struct delivery *delivery, size_t *count)
{
	size_t first = find_place(deliveries, delivery), end = first;

	while (end < deliveries_count(deliveries) &&
	       delivery_compare_barcodes(deliveries_at(deliveries, end), delivery) == 0)
		end++;
	*count = end - first;
	return deliveries_at(deliveries, first);
}

const char *deliveries_title_of(const struct pubscan_deliveries *deliveries,
				const struct code *code)
{
	struct delivery wanted;

	delivery_set_code(&wanted, code);
	for (size_t i = find_place(deliveries, &wanted);
	     i < deliveries_count(deliveries) && deliveries_at(deliveries, i)->key == wanted.key;
	     i++)
		if (deliveries_at(deliveries, i)->title)
			return deliveries_text(deliveries, deliveries_at(deliveries, i)->title);
	return NULL;
}

bool deliveries_have_gtin(const struct pubscan_deliveries *deliveries, struct code code)
{
	struct delivery wanted;
	size_t place;

	*code.addon = '\0';
	delivery_set_code(&wanted, &code);
	place = find_place(deliveries, &wanted);
	return place < deliveries_count(deliveries) &&
	       deliveries_at(deliveries, place)->key == wanted.key;
}

bool delivery_is_of_same_title(uint64_t key, uint64_t other)
{
	key &= ~DELIVERY_ISSN;
	other &= ~DELIVERY_ISSN;
	return key == other || (key / 10000000000 == 977 && key / 1000 == other / 1000);
}

bool delivery_may_share_barcode(const struct delivery *delivery)
{
	struct code code;

	if (delivery->addon != DELIVERY_NONE)
		return delivery->addon_len == 2 && delivery->recall &&
		       delivery->recall - delivery->on_sale <= 2;
	delivery_code(delivery, &code);
	return identifier_kind(identifier_gtin13(code.gtin)) != KIND_BOOK &&
	       identifier_kind(identifier_gtin13(code.gtin)) != KIND_MUSIC;
}

int delivery_first_day(const struct delivery *delivery)
{
	return delivery->on_sale ?: delivery->since - UNKNOWN_SALE_DAYS;
}

/* The latest issue that was on sale by @day. */
static const struct delivery *find_issue(const struct pubscan_deliveries *deliveries,
					 const struct delivery *wanted, int day, bool *is_last)
{
	const struct delivery *found = NULL;

	for (size_t i = find_place(deliveries, wanted); i < deliveries_count(deliveries); i++) {
		const struct delivery *delivery = deliveries_at(deliveries, i);

		if (delivery_compare_barcodes(delivery, wanted) != 0)
			break;
		if (delivery_first_day(delivery) <= day + (found ? 0 : EARLY_DAYS))
			found = delivery;
		*is_last = found && found->since == delivery->since;
	}
	return found;
}

static const struct delivery *choose_supplier(const struct delivery *first, size_t count, int day)
{
	const struct delivery *waiting = NULL;

	for (const struct delivery *delivery = first; delivery < first + count; delivery++) {
		if (delivery->deadline && delivery->deadline < day)
			continue;
		if (delivery->recall <= day)
			return delivery;
		waiting = waiting ?: delivery;
	}
	return waiting ?: first + count - 1;
}

const struct delivery *deliveries_find(const struct pubscan_deliveries *deliveries,
				       const struct code *code, int day, bool *is_last)
{
	struct code barcode = *code;
	const struct delivery *found;
	struct delivery wanted;
	size_t count;

	if (!deliveries_count(deliveries))
		return NULL;
	barcode.form = FORM_GTIN;
	delivery_set_code(&wanted, &barcode);
	found = find_issue(deliveries, &wanted, day, is_last);
	if (!found && identifier_kind(barcode.gtin) == KIND_PERIODICAL) {
		barcode.form = FORM_ISSN;
		text_put_number(barcode.gtin + VARIANT_AT, 2, 0);
		identifier_add_check_digit(barcode.gtin);
		delivery_set_code(&wanted, &barcode);
		found = find_issue(deliveries, &wanted, day, is_last);
	}
	if (!found)
		return NULL;
	found = deliveries_of_issue(deliveries, found, &count);
	return choose_supplier(found, count, day);
}

/* The latest are the ones that matter. */
static void describe_doubts(const struct pubscan_deliveries *deliveries,
			    struct pubscan_event *event)
{
	const struct delivery *latest[DOUBTS_LISTED + 1];
	size_t count = 0;
	int64_t all = 0;

	for (size_t i = 0; i < deliveries_count(deliveries); i++) {
		const struct delivery *delivery = deliveries_at(deliveries, i);
		size_t at = count;

		if (!delivery->doubts)
			continue;
		for (; at && latest[at - 1]->since < delivery->since; at--)
			latest[at] = latest[at - 1];
		latest[at] = delivery;
		count += count < DOUBTS_LISTED;
		all++;
	}
	pubscan_event_add_integer(event, "in_doubt", all);
	pubscan_event_open(event, "doubts", PUBSCAN_LIST);
	for (size_t i = 0; i < count; i++) {
		char text[400];

		snprintf(text, sizeof(text), "%.200s:%u: %s",
			 deliveries_text(deliveries, latest[i]->file), latest[i]->line,
			 doubts_describe(latest[i]->doubts));
		pubscan_event_add_string(event, NULL, text);
	}
	pubscan_event_close(event);
}

int pubscan_deliveries_describe(const struct pubscan_deliveries *deliveries,
				struct pubscan_event *event)
{
	int64_t copies = 0, counted = 0, recalled = 0, with_deadline = 0, priced = 0,
		net_priced = 0;

	for (size_t i = 0; i < deliveries_count(deliveries); i++) {
		const struct delivery *delivery = deliveries_at(deliveries, i);

		copies += delivery->copies > 0 ? delivery->copies : 0;
		counted += delivery->copies != DELIVERY_NONE;
		recalled += delivery->recall != 0;
		with_deadline += delivery->deadline != 0;
		priced += delivery->price != 0;
		net_priced += delivery->net_price || delivery->discount != DELIVERY_NONE;
	}
	pubscan_event_clear(event);
	event_copy_fields(event, pubscan_event_root(deliveries->layout));
	pubscan_event_add_integer(event, "issues", (int64_t)deliveries_count(deliveries));
	pubscan_event_add_integer(event, "copies", copies);
	pubscan_event_add_integer(event, "counted", counted);
	pubscan_event_add_integer(event, "recalled", recalled);
	pubscan_event_add_integer(event, "with_deadline", with_deadline);
	pubscan_event_add_integer(event, "priced", priced);
	pubscan_event_add_integer(event, "net_priced", net_priced);
	describe_doubts(deliveries, event);
	return event_finish(event);
}

struct pubscan_deliveries *deliveries_new(void)
{
	struct pubscan_deliveries *made = calloc(1, sizeof(*made));

	if (made && pubscan_event_new(&made->layout) == 0 &&
	    buffer_append_text(&made->texts, "") == 0)
		return made;
	pubscan_deliveries_free(made);
	return NULL;
}

void pubscan_deliveries_free(struct pubscan_deliveries *deliveries)
{
	if (!deliveries)
		return;
	free(deliveries->all.bytes);
	free(deliveries->lines.bytes);
	free(deliveries->bringing.slots);
	free(deliveries->texts.bytes);
	pubscan_event_free(deliveries->layout);
	free(deliveries);
}
