// SPDX-License-Identifier: MIT
#include "judge.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/common/date_text.h"
#include "core/common/event.h"
#include "core/common/text.h"
#include "core/publication/describe.h"
#include "host/event/field.h"
#include "share_in.h"
#include "status.h"

void judge_apply_rules(struct pubscan_options *options, const char *rules)
{
	static const char *const names[] = { "profile", "periodicity", "weekday" };

	for (size_t i = 0; i < ARRAY_SIZE(names) && *rules; i++) {
		size_t len = strcspn(rules, ",");
		char value[RULES_SIZE];

		snprintf(value, sizeof(value), "%.*s", (int)len, rules);
		if (len)
			pubscan_options_set(options, names[i], value);
		rules += len + (rules[len] == ',');
	}
}

static void put_label(struct judgement *judgement)
{
	static const char *const fields[][2] = { { "issn", "ISSN" },
						 { "isbn", "ISBN" },
						 { "ismn", "ISMN" } };

	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		if (field_find(judgement->event, fields[i][0]))
			snprintf(judgement->label, sizeof(judgement->label), "%s %s", fields[i][1],
				 field_text(judgement->event, fields[i][0]));
}

void judge_name_family(const struct delivery *delivery, char name[FAMILY_SIZE])
{
	snprintf(name, FAMILY_SIZE, "%llx+%d", (unsigned long long)delivery->key, delivery->addon);
}

static int describe(const struct pubscan_options *options, const struct publication *publication,
		    struct judgement *judgement)
{
	const struct delivery *delivery = publication->delivery;
	const char *price;

	*judgement = (struct judgement){ judgement->event, .delivery = delivery };
	pubscan_event_clear(judgement->event);
	publication_describe(publication, options, judgement->event);
	put_label(judgement);
	price = field_text(judgement->event, "price");
	if (!delivery)
		return event_finish(judgement->event);
	judge_name_family(delivery, judgement->family);
	/* A till gets no issue for a product. */
	if (!field_find(judgement->event, "issue"))
		event_put(judgement->event, "issue", publication->issue_name);
	if (delivery->net_price)
		snprintf(judgement->net_price, MONEY_SIZE, "%s",
			 deliveries_text(options->deliveries, delivery->net_price));
	else if (*price && delivery->discount != DELIVERY_NONE)
		money_format(money_discount(price, delivery->discount), judgement->net_price);
	/* A note may give only what the shop paid. */
	if (!*price && *judgement->net_price)
		event_put(judgement->event, "currency", publication->title.currency);
	return event_finish(judgement->event);
}

static const char *find_status(const struct pubscan_options *options, const struct copy *copy,
			       const struct judgement *judgement)
{
	const struct pubscan_event *event = judgement->event;
	const struct delivery *delivery = judgement->delivery;
	bool recalled = delivery && delivery->recall, has_deadline = delivery && delivery->deadline;

	if (!recalled && field_equals(event, "issue_status", "no-addon"))
		return STATUS_NO_ADDON;
	if (!delivery && !pubscan_titles_has(options->titles, copy->code.gtin))
		return STATUS_UNLISTED;
	if ((delivery && delivery->doubtful) ||
	    (!recalled && field_find(event, "issue_status") && !field_find(event, "issue")))
		return STATUS_UNDATED;
	if (copy->clock_unset && (has_deadline || field_find(event, "sale_status")))
		return STATUS_CLOCK_UNSET;
	if (field_has_warning(event, "issue-old"))
		return STATUS_OLD;
	if (has_deadline && copy->day > delivery->deadline)
		return STATUS_LATE;
	return field_equals(event, "sale_status", "on-sale") ? STATUS_ON_SALE : STATUS_DUE;
}

static bool has_twin(const struct pubscan_deliveries *deliveries, const struct delivery *delivery)
{
	size_t count;
	const struct delivery *first = deliveries_of_barcode(deliveries, delivery, &count);

	for (const struct delivery *each = first; each < first + count; each++)
		if (each->since != delivery->since &&
		    abs(each->since - delivery->since) <= COME_ROUND_DAYS)
			return true;
	return false;
}

static const char *find_incoming_status(const struct pubscan_options *options,
					const struct copy *copy, const struct judgement *judgement)
{
	const struct pubscan_event *event = judgement->event;

	if (copy->clock_unset)
		return STATUS_CLOCK_UNSET;
	if (judgement->delivery)
		return STATUS_ARRIVED;
	if (field_equals(event, "issue_status", "no-addon"))
		return STATUS_NO_ADDON;
	if (!copy->is_librarys)
		return STATUS_NO_NOTE;
	if (!pubscan_titles_has(options->titles, copy->code.gtin))
		return STATUS_UNLISTED;
	return field_find(event, "issue_status") && !field_find(event, "issue") ? STATUS_UNDATED :
										  STATUS_ARRIVED;
}

/* Whether the next issue with its barcode is about to come on @day. */
static bool is_followed(const struct pubscan_deliveries *deliveries,
			const struct delivery *delivery, int day)
{
	size_t count;
	const struct delivery *first = deliveries_of_barcode(deliveries, delivery, &count);

	for (const struct delivery *each = first; each < first + count; each++)
		if (each->on_sale > day && each->on_sale <= day + COMES_EARLY_DAYS)
			return true;
	return false;
}

/* While its own note has not come, a copy must not pass for one of the issue before. */
static bool can_have_come_with(const struct pubscan_deliveries *deliveries, const struct copy *copy,
			       const struct delivery *delivery)
{
	if (copy->clock_unset || copy->is_librarys)
		return false;
	if (copy->picked || is_followed(deliveries, delivery, copy->day))
		return true;
	if (delivery->recall && delivery_may_share_barcode(delivery))
		return copy->day < delivery->recall;
	return delivery->addon == DELIVERY_NONE || !delivery->since ||
	       copy->day <= (delivery->recall ?: delivery->since) + COME_ROUND_DAYS;
}

bool judge_can_take(const struct code *code)
{
	size_t len = strlen(code->gtin), addon_len = strlen(code->addon);

	return (len == 8 || len >= 13) && text_digits(code->gtin, len) == len &&
	       (!addon_len || pubscan_symbol_is_addon((const u8 *)code->addon, addon_len));
}

int judge_copy(const struct pubscan_options *options, const struct copy *copy,
	       struct judgement *judgement)
{
	struct pubscan_options own = *options;
	struct publication publication;
	int r;

	if (!*copy->code.gtin) {
		*judgement = (struct judgement){ judgement->event, .status = STATUS_UNREADABLE };
		pubscan_event_clear(judgement->event);
		return 0;
	}
	own.on = copy->is_incoming && copy->picked ? copy->picked : copy->day;
	judge_apply_rules(&own, copy->rules);
	publication_resolve(&publication, &own, &copy->code);
	if (copy->is_incoming && publication.delivery &&
	    !can_have_come_with(own.deliveries, copy, publication.delivery)) {
		own.deliveries = NULL;
		publication_resolve(&publication, &own, &copy->code);
	}
	if (!publication.title.name && !*copy->code.addon)
		publication.title.name = deliveries_title_of(options->deliveries, &copy->code);
	r = describe(options, &publication, judgement);
	judgement->status =
		(copy->is_incoming ? find_incoming_status : find_status)(options, copy, judgement);
	judgement->is_final = status_is(judgement->status, STATUS_OLD) ||
			      (status_unless_by_date(judgement->status) && copy->clock_unset);
	return r;
}

int judge_copy_with_new_event(const struct pubscan_options *options, const struct copy *copy,
			      struct judgement *judgement, struct pubscan_event **event)
{
	if (pubscan_event_new(event) < 0)
		return -ENOMEM;
	judgement->event = *event;
	return judge_copy(options, copy, judgement);
}

int judge_delivery(const struct pubscan_options *options, const struct delivery *delivery,
		   struct judgement *judgement)
{
	struct pubscan_options without = *options;
	struct publication publication;
	struct code code;
	int r;

	without.deliveries = NULL;
	delivery_code(delivery, &code);
	publication_resolve(&publication, &without, &code);
	publication_take_delivery(&publication, options->deliveries, delivery);
	r = describe(options, &publication, judgement);
	judgement->shares_barcode = has_twin(options->deliveries, delivery);
	/* Issues that share a barcode are told apart by that day anyway. */
	if (r == 0 && delivery->on_sale && publication.kind == KIND_PERIODICAL &&
	    !judgement->shares_barcode && !field_find(judgement->event, "issue"))
		event_put_day(judgement->event, "issue", delivery->on_sale);
	return r ?: event_finish(judgement->event);
}

/* With only a deadline, it is wanted in the week before that. */
int judge_recall_day(const struct judgement *judgement)
{
	int deadline = judgement->delivery->deadline;

	return date_text_day(field_text(judgement->event, "off_sale")) ?:
		       deadline					       ? deadline - 6 :
									 0;
}

int judge_due_from(const struct judgement *judgement)
{
	const struct pubscan_event *event = judgement->event;

	if (judgement->delivery->doubtful)
		return DAY_NEVER;
	if (!field_find(event, "off_sale") &&
	    (field_equals(event, "kind", "book") || field_equals(event, "kind", "music")))
		return 0;
	return judge_recall_day(judgement) ?: DAY_NEVER;
}
