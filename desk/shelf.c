// SPDX-License-Identifier: MIT
#include "shelf.h"

#include <errno.h>
#include <string.h>

#include "client/language/local.h"
#include "core/common/words.h"
#include "afresh.h"
#include "desk/store/family.h"
#include "desk/rules/share_in.h"
#include "listing.h"

/* @urgency is the deadline of the supplier's first. */
struct entry {
	const struct delivery *delivery;
	const char *supplier, *title;
	int deadline, urgency;
	struct shelf_figures figures;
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
	GArray *entries;
};

static int compare_entries(const void *a, const void *b)
{
	const struct entry *one = a, *other = b;

	return one->urgency - other->urgency						     ?:
		       strcasecmp(one->supplier, other->supplier)			     ?:
		       one->deadline - other->deadline					     ?:
		       local_compare(one->title, other->title)				     ?:
		       (one->delivery > other->delivery) - (one->delivery < other->delivery) ?:
		       one->figures.top_up - other->figures.top_up;
}

static void sort_entries(struct entry *entries, size_t count)
{
	if (!count)
		return;
	qsort(entries, count, sizeof(*entries), compare_entries);
	for (size_t i = 0; i < count; i++)
		entries[i].urgency =
			i && strcasecmp(entries[i].supplier, entries[i - 1].supplier) == 0 ?
				entries[i - 1].urgency :
				entries[i].deadline;
	qsort(entries, count, sizeof(*entries), compare_entries);
}

/* Adds the @entry, unless the tally has it as done. */
static int ask_tally(struct stocktaking *taking, struct entry entry)
{
	g_autoptr(GArray) found = g_array_new(false, false, sizeof(struct shelf_figures));
	const struct side *side = listing_side(taking->tally);
	const struct sharing *sharing = &taking->family.sharing;
	bool is_known = false;

	if (strcmp(taking->name, taking->judgement.family) != 0) {
		TRY(family_load(taking->tally, taking->tally->side, taking->judgement.family,
				&taking->family));
		side->share(sharing);
	}
	memcpy(taking->name, taking->judgement.family, sizeof(taking->name));
	for (size_t i = 0; i < sharing->n_consignments && !is_known; i++) {
		is_known = sharing->consignments[i].issue == entry.delivery->since &&
			   strcasecmp(sharing->consignments[i].supplier, entry.supplier) == 0;
		if (is_known)
			side->add_to_shelf(&taking->family, i, taking->options->on, found);
	}
	entry.figures.counted = 0;
	g_array_append_vals(found, &entry.figures,
			    !is_known && taking->tally->side == SIDE_RETURNS);
	FOR_EACH_IN(struct shelf_figures, figures, found) {
		entry.figures = *figures;
		g_array_append_val(taking->entries, entry);
	}
	return 0;
}

static int judge(struct stocktaking *taking, const struct delivery *delivery)
{
	if (judge_delivery(taking->options, delivery, &taking->judgement) >= 0)
		return 0;
	return taking->tally ? sql_no_memory(&taking->tally->sql) : -ENOMEM;
}

static bool has_come_lately(const struct stocktaking *taking, const struct delivery *delivery)
{
	FOR_EACH_LINE(line, taking->options->deliveries, delivery)
		if (line->role == LINE_BRINGS &&
		    (!line->day || line->day >= taking->options->on - CLAIMED_SHELF_DAYS))
			return true;
	return false;
}

static int consider(struct stocktaking *taking, struct entry entry)
{
	const struct delivery *delivery = entry.delivery;
	struct consignment dates = { .due_from = delivery->recall, .deadline = delivery->deadline };
	int today = taking->options->on;

	if (taking->tally && taking->tally->side == SIDE_ARRIVALS) {
		entry.deadline = INT32_MAX;
		if (!has_come_lately(taking, delivery))
			return 0;
		TRY(judge(taking, delivery));
		return ask_tally(taking, entry);
	}
	if (!delivery->copies || dates.due_from > today || share_last_day(&dates) < today)
		return 0;
	TRY(judge(taking, delivery));
	dates.due_from = judge_recall_day(&taking->judgement);
	if (!dates.due_from || dates.due_from > today || share_last_day(&dates) < today)
		return 0;
	if (taking->tally)
		return ask_tally(taking, entry);
	g_array_append_val(taking->entries, entry);
	return 0;
}

static int find_entries(struct stocktaking *taking, const char *supplier)
{
	const struct pubscan_deliveries *deliveries = taking->options->deliveries;

	for (size_t i = 0; i < deliveries_count(deliveries); i++) {
		const struct delivery *delivery = deliveries_at(deliveries, i);
		struct entry entry = {
			delivery, deliveries_text(deliveries, delivery->supplier) ?: "",
			deliveries_text(deliveries, delivery->title) ?: "",
			delivery->deadline ?: INT32_MAX,
			.figures = { .delivered = delivery->copies, .counted = -1 }
		};

		if (!supplier || words_same(supplier, entry.supplier))
			TRY(consider(taking, entry));
	}
	return 0;
}

int shelf_visit(struct tally *tally, const struct pubscan_options *options, const char *supplier,
		void (*visit)(void *data, const struct shelf_item *item), void *data)
{
	g_autoptr(GArray) entries = g_array_new(false, false, sizeof(struct entry));
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct stocktaking taking = { tally, options, .entries = entries };
	const char *last = NULL;
	int r;

	if (pubscan_event_new(&event) < 0)
		return tally ? sql_no_memory(&tally->sql) : -ENOMEM;
	taking.judgement.event = event;
	if (tally)
		TRY(sql_begin(&tally->sql, false));
	r = find_entries(&taking, supplier);
	family_clear(&taking.family);
	TRY(tally ? tally_end_reading(tally, r) : r);
	sort_entries((void *)entries->data, entries->len);
	FOR_EACH_IN(struct entry, entry, entries) {
		int deadline = entry->deadline;

		TRY(judge(&taking, entry->delivery));
		visit(data,
		      &(struct shelf_item){ &taking.judgement,
					    deadline != INT32_MAX ? deadline - options->on : -1,
					    entry->figures,
					    !last || strcasecmp(entry->supplier, last) != 0 });
		last = entry->figures.is_sold_out ? last : entry->supplier;
	}
	return 0;
}

/* Of one @line's delivery, or with 0 of the issue that was on sale on that day, or else of all. */
static int mark_family(struct tally *tally, const char *name, int day, int on_sale, int64_t line,
		       struct shelf_marks *marks)
{
	CLEANUP(family_clear) struct family family = { 0 };
	const struct sharing *sharing = &family.sharing;
	const struct consignment *named;

	TRY(family_load(tally, SIDE_RETURNS, name, &family));
	share_out(sharing);
	named = share_issue_on(sharing, on_sale);
	for (size_t i = 0; i < sharing->n_consignments; i++) {
		const struct consignment *each = &sharing->consignments[i];
		struct portion none = { family_model(&family, i), .day = day,
					.issue_day = share_issue_day(sharing, each, day),
					.keep_until = share_last_day(each) };

		if (each->is_done || each->due || each->due_from > day || none.keep_until < day ||
		    none.keep_until == DAY_NEVER || (line && line != none.line->delivery) ||
		    (on_sale && (!named || each->issue != named->issue)))
			continue;
		marks->last = TRY(sent_add_returned(tally, &none));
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
			       mark_family(tally, judgement.family, copy->day, on_sale, 0, marks));
}

int shelf_mark_line(struct tally *tally, int64_t line, int day, struct shelf_marks *marks)
{
	char name[FAMILY_SIZE];

	TRY(tally_begin(tally));
	return sql_end(&tally->sql, family_of_line(tally, line, name) ?:
					    mark_family(tally, name, day, 0, line, marks));
}

int shelf_unmark(struct tally *tally, const struct shelf_marks *marks, int64_t line)
{
	TRY(tally_begin(tally));
	tally->upheavals++;
	return sql_end(&tally->sql, marks ? sent_unmark(tally, marks->count, marks->last) :
					    sent_unmark_line(tally, line));
}
