// SPDX-License-Identifier: MIT
#include "shelf.h"

#include <errno.h>
#include <string.h>

#include "client/language/local.h"
#include "core/common/words.h"
#include "afresh.h"
#include "desk/store/family.h"
#include "desk/rules/share_in.h"

/* @urgency is the deadline of the supplier's first. */
struct entry {
	const struct delivery *delivery;
	const char *supplier, *title;
	int deadline, urgency;
	int64_t delivered, counted;
};

/**
 * struct stocktaking - the list being made
 * @family: the one that was last needed, which has the @name
 */
struct stocktaking {
	struct tally *tally;
	const struct pubscan_options *options;
	struct judgement judgement;
	struct family family;
	char name[FAMILY_SIZE];
	struct entry *entries;
	size_t count;
};

static int compare_entries(const void *a, const void *b)
{
	const struct entry *one = a, *other = b;

	return one->urgency - other->urgency			  ?:
		       strcasecmp(one->supplier, other->supplier) ?:
		       one->deadline - other->deadline		  ?:
		       local_compare(one->title, other->title)	  ?:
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

/* Returns whether the tally leaves it on the list. */
static int ask_tally(struct stocktaking *taking, struct entry *entry)
{
	const struct sharing *sharing = &taking->family.sharing;

	if (strcmp(taking->name, taking->judgement.family) != 0)
		TRY(family_load_shared(taking->tally, taking->tally->side, taking->judgement.family,
				       &taking->family));
	memcpy(taking->name, taking->judgement.family, sizeof(taking->name));
	entry->counted = 0;
	for (size_t i = 0; i < sharing->n_consignments; i++) {
		const struct consignment *each = &sharing->consignments[i];

		if (each->issue != entry->delivery->since ||
		    strcasecmp(each->supplier, entry->supplier) != 0)
			continue;
		if (taking->tally->side == SIDE_ARRIVALS) {
			entry->delivered = share_in_balance(each).invoiced;
			entry->counted = each->arrival.copies;
			return share_in_is_expected(each, taking->options->on, taking->options->on);
		}
		entry->delivered = each->delivered;
		entry->counted = each->due;
		return !each->is_done && each->delivered;
	}
	return taking->tally->side == SIDE_RETURNS;
}

static int judge(struct stocktaking *taking, const struct delivery *delivery)
{
	if (judge_delivery(taking->options, delivery, &taking->judgement) >= 0)
		return 0;
	return taking->tally ? sql_no_memory(&taking->tally->sql) : -ENOMEM;
}

/* Returns whether it is on the list. */
static int is_wanted(struct stocktaking *taking, struct entry *entry)
{
	const struct delivery *delivery = entry->delivery;
	struct consignment dates = { .due_from = delivery->recall, .deadline = delivery->deadline };
	int today = taking->options->on;

	if (taking->tally && taking->tally->side == SIDE_ARRIVALS) {
		entry->deadline = INT32_MAX;
		if (delivery->on_sale && delivery->on_sale < today - COMES_LATE_DAYS)
			return 0;
		return judge(taking, delivery) ?: ask_tally(taking, entry);
	}
	if (!delivery->copies || dates.due_from > today || share_last_day(&dates) < today)
		return 0;
	TRY(judge(taking, delivery));
	dates.due_from = judge_recall_day(&taking->judgement);
	if (!dates.due_from || dates.due_from > today || share_last_day(&dates) < today)
		return 0;
	return taking->tally ? ask_tally(taking, entry) : 1;
}

static int find_entries(struct stocktaking *taking, const char *supplier)
{
	const struct pubscan_deliveries *deliveries = taking->options->deliveries;

	for (size_t i = 0; i < deliveries_count(deliveries); i++) {
		const struct delivery *delivery = deliveries_at(deliveries, i);
		struct entry entry = { delivery,
				       deliveries_text(deliveries, delivery->supplier) ?: "",
				       deliveries_text(deliveries, delivery->title) ?: "",
				       delivery->deadline ?: INT32_MAX,
				       .delivered = delivery->copies,
				       .counted = -1 };

		if ((!supplier || words_same(supplier, entry.supplier)) &&
		    TRY(is_wanted(taking, &entry)))
			taking->entries[taking->count++] = entry;
	}
	return 0;
}

int shelf_visit(struct tally *tally, const struct pubscan_options *options, const char *supplier,
		void (*visit)(void *data, const struct shelf_item *item), void *data)
{
	CLEANUP(freep)
	struct entry *entries = calloc(deliveries_count(options->deliveries) + 1, sizeof(*entries));
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct stocktaking taking = { tally, options, .entries = entries };
	int r;

	if (!entries || pubscan_event_new(&event) < 0)
		return tally ? sql_no_memory(&tally->sql) : -ENOMEM;
	taking.judgement.event = event;
	if (tally)
		TRY(sql_execute(&tally->sql, "BEGIN"));
	r = find_entries(&taking, supplier);
	family_clear(&taking.family);
	TRY(tally ? sql_end(&tally->sql, r) : r);
	sort_entries(entries, taking.count);
	for (const struct entry *entry = entries; entry < entries + taking.count; entry++) {
		int deadline = entry->deadline;

		TRY(judge(&taking, entry->delivery));
		visit(data, &(struct shelf_item){
				    &taking.judgement,
				    deadline != INT32_MAX ? deadline - options->on : -1,
				    entry->delivered, entry->counted,
				    entry == entries ||
					    strcasecmp(entry->supplier, entry[-1].supplier) != 0 });
	}
	return (int)taking.count;
}

static int mark_family(struct tally *tally, const char *name, int day, int on_sale,
		       struct shelf_marks *marks)
{
	CLEANUP(family_clear) struct family family = { 0 };
	const struct consignment *named;

	TRY(family_load_shared(tally, SIDE_RETURNS, name, &family));
	named = share_issue_on(&family.sharing, on_sale);
	for (size_t i = 0; i < family.sharing.n_consignments; i++) {
		const struct consignment *each = &family.sharing.consignments[i];
		struct barcode_numbers barcode =
			family_numbers(family.models[i]->gtin, family.models[i]->addon);
		int last_day = share_last_day(each);

		if (each->is_done || each->due || each->due_from > day || last_day < day ||
		    last_day == DAY_NEVER || (on_sale && (!named || each->issue != named->issue)))
			continue;
		marks->last = TRY(sql_run(
			&tally->sql,
			"INSERT INTO returned (gtin, addon, day, issue_day, supplier, copies, keep_until) "
			"VALUES (?, ?, ?, ?, ?, 0, ?) RETURNING rowid",
			"iiddtd", barcode.gtin, barcode.addon, day,
			share_issue_day(&family.sharing, each, day), each->supplier, last_day));
		marks->count++;
		tally->upheavals++;
	}
	return 0;
}

int shelf_mark_none_left(struct tally *tally, const struct pubscan_options *options,
			 const struct copy *copy, int on_sale, struct shelf_marks *marks)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct judgement judgement;

	if (judge_copy_with_new_event(options, copy, &judgement, &event) < 0)
		return sql_no_memory(&tally->sql);
	TRY(tally_begin(tally));
	return sql_end(&tally->sql,
		       afresh_store_family(tally, options, copy, &judgement) ?:
			       mark_family(tally, judgement.family, copy->day, on_sale, marks));
}

int shelf_unmark(struct tally *tally, const struct shelf_marks *marks)
{
	TRY(tally_begin(tally));
	tally->upheavals++;
	return sql_end(&tally->sql,
		       (int)sql_run(&tally->sql,
				    "DELETE FROM returned WHERE rowid > ?1 - ?2 AND rowid <= ?1",
				    "ii", marks->last, marks->count));
}
