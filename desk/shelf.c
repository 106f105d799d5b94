// SPDX-License-Identifier: MIT
#include "shelf.h"

#include <errno.h>

#include "core/common/date_text.h"
#include "desk/store/schema.h"
#include "host/event/field.h"

/* @urgency is the deadline of the supplier's first. */
struct entry {
	const struct delivery *delivery;
	const char *supplier, *title;
	int deadline, urgency;
};

static int compare_entries(const void *a, const void *b)
{
	const struct entry *one = a, *other = b;

	return one->urgency - other->urgency			  ?:
		       strcasecmp(one->supplier, other->supplier) ?:
		       one->deadline - other->deadline		  ?:
		       strcasecmp(one->title, other->title)	  ?:
		       (one->delivery > other->delivery) - (one->delivery < other->delivery);
}

static void sort_entries(struct entry *entries, size_t count)
{
	qsort(entries, count, sizeof(*entries), compare_entries);
	for (size_t i = 0; i < count; i++)
		entries[i].urgency =
			i && strcasecmp(entries[i].supplier, entries[i - 1].supplier) == 0 ?
				entries[i - 1].urgency :
				entries[i].deadline;
	qsort(entries, count, sizeof(*entries), compare_entries);
}

/* Returns whether @delivery is due, or -ENOMEM. */
static int is_due(const struct pubscan_options *options, const struct delivery *delivery,
		  struct judgement *judgement)
{
	int off_sale = delivery->recall;

	if (!delivery->copies || (delivery->deadline && delivery->deadline < options->on))
		return 0;
	if (!off_sale) {
		TRY(judge_delivery(options, delivery, judgement));
		off_sale = date_text_day(field_text(judgement->event, "off_sale"));
	}
	/* With only a deadline, it is listed in the week before that. */
	if (!off_sale)
		return delivery->deadline && delivery->deadline - options->on < 7;
	return off_sale <= options->on &&
	       (delivery->deadline || options->on <= off_sale + RECALL_DAYS);
}

int shelf_visit(const struct pubscan_options *options, const char *supplier,
		void (*visit)(void *data, const struct shelf_item *item), void *data)
{
	const struct pubscan_deliveries *deliveries = options->deliveries;
	CLEANUP(freep)
	struct entry *entries = calloc(deliveries_count(deliveries) + 1, sizeof(*entries));
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct judgement judgement;
	size_t count = 0;

	if (!entries || pubscan_event_new(&event) < 0)
		return -ENOMEM;
	judgement.event = event;
	for (size_t i = 0; i < deliveries_count(deliveries); i++) {
		const struct delivery *delivery = deliveries_at(deliveries, i);
		struct entry entry = { delivery,
				       deliveries_text(deliveries, delivery->supplier) ?: "",
				       deliveries_text(deliveries, delivery->title) ?: "",
				       delivery->deadline ?: INT32_MAX, 0 };

		if ((!supplier || strcasecmp(supplier, entry.supplier) == 0) &&
		    TRY(is_due(options, delivery, &judgement)))
			entries[count++] = entry;
	}
	sort_entries(entries, count);
	for (size_t i = 0; i < count; i++) {
		const struct delivery *delivery = entries[i].delivery;

		TRY(judge_delivery(options, delivery, &judgement));
		visit(data, &(struct shelf_item){
				    &judgement,
				    delivery->deadline ? delivery->deadline - options->on : -1,
				    !i || strcasecmp(entries[i].supplier,
						     entries[i - 1].supplier) != 0 });
	}
	return (int)count;
}
