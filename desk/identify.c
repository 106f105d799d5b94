// SPDX-License-Identifier: MIT
#include "identify.h"

#include "core/deliveries/issues.h"
#include "core/deliveries/over.h"
#include "desk/rules/lines.h"
#include "desk/store/records.h"

/**
 * struct seen_line - a line as the notes have it now
 * @stored: as the tally had it, with no id if it is new
 * @is_settled: it has been compared with those that have gone
 * @part_of: the line that has its copies in one sum, or NULL
 */
struct seen_line {
	struct delivery_record now, stored;
	size_t position;
	int64_t credited;
	bool is_settled;
	struct seen_line *part_of;
};

static bool is_in_notes(const struct identifying *work, int64_t row_id)
{
	return key_map_get(&work->deliveries->bringing, row_id);
}

static struct delivery_record record_of(const struct pubscan_deliveries *all,
					const struct delivery *delivery,
					const struct delivery_line *line)
{
	return (struct delivery_record){
		.row_id = (int64_t)line->id,
		.first_row_id = (int64_t)line->id,
		.gtin = (int64_t)(delivery->key & ~DELIVERY_ISSN),
		.addon = delivery->addon,
		.copies = line->copies,
		.supplier = deliveries_text(all, delivery->supplier) ?: "",
		.note = basename(deliveries_text(all, line->file) ?: ""),
		.day = line->day,
		.recall = delivery->recall,
		.until = MIN(delivery_last_day(delivery), calendar_day(9999, 1, 1)),
	};
}

/* A credit note that has a top-up's day is for that. */
static void list_lines(const struct identifying *work, GArray *seen)
{
	for (size_t i = 0; i < work->count; i++) {
		const struct delivery *delivery = work->first + i;

		FOR_EACH_LINE(line, work->deliveries, delivery) {
			struct seen_line each = { record_of(work->deliveries, delivery, line),
						  .position = i };

			FOR_EACH_LINE(credit, work->deliveries, delivery)
				if (credit->role == LINE_TAKES_OFF && credit->day == line->day &&
				    line->day > delivery->on_sale)
					each.credited += credit->copies;
			g_array_append_vals(seen, &each, line->role == LINE_BRINGS);
		}
	}
}

static void continue_line(struct seen_line *seen, const struct delivery_record *stored)
{
	seen->stored = *stored;
	seen->now.id = stored->id;
	seen->now.issue = stored->issue;
	seen->now.first_row_id = stored->first_row_id ?: seen->now.row_id;
	seen->now.may_continue = stored->may_continue;
	seen->now.covers = stored->covers;
}

/* If the row that a line began as is back, the one that was taken to correct it is another. */
static int find_by_row(const struct identifying *work, struct seen_line *seen, GStringChunk *texts)
{
	g_autoptr(GArray) found = g_array_new(false, false, sizeof(struct delivery_record));

	TRY(records_find_row(work->tally, seen->now.row_id, found, texts));
	FOR_EACH_IN(struct delivery_record, each, found)
		if (delivery_is_of_same_title(each->gtin, seen->now.gtin) &&
		    (each->addon == seen->now.addon || each->day == seen->now.day) &&
		    (each->first_row_id == seen->now.row_id ||
		     !is_in_notes(work, each->first_row_id)))
			continue_line(seen, each);
	return 0;
}

/* A line of schema 4 has no row yet, and another variant's may only be waiting for its turn. */
static bool is_still_delivered(const struct identifying *work, const struct delivery_record *line)
{
	struct delivery wanted = { .key = line->gtin, .addon = (int)line->addon };
	size_t count;
	const struct delivery *first = deliveries_of_barcode(work->deliveries, &wanted, &count);

	for (size_t i = 0; wanted.key != work->first->key && i < count; i++)
		if (first[i].on_sale == line->day)
			return true;
	return false;
}

static bool has_gone(const struct identifying *work, const struct delivery_record *line)
{
	const struct pubscan_deliveries *all = work->deliveries;

	return delivery_is_of_same_title(line->gtin, work->first->key) &&
	       !is_in_notes(work, line->row_id) && !is_in_notes(work, line->first_row_id) &&
	       line->until >= all->from && (!all->to || line->day <= all->to) &&
	       (line->row_id || !is_still_delivered(work, line));
}

/* A corrected note may be dropped in before the wrong one is taken out. */
static int take_place_of(const struct identifying *work, struct seen_line *seen,
			 const struct delivery_record *gone, enum likeness likeness)
{
	if (seen->now.id) {
		if (likeness < RECOUNTED || seen->now.id < gone->id ||
		    TRY(records_is_used(work->tally, seen->now.id)))
			return 0;
		TRY(records_drop(work->tally, seen->now.id, gone->id));
	}
	seen->is_settled = true;
	if (likeness >= DAY_MOVED) {
		continue_line(seen, gone);
		return 1;
	}
	seen->now.may_continue = gone->id;
	seen->now.issue = likeness == MAY_BE_LINE ? gone->issue : 0;
	return 0;
}

/* The likeliest pairs go first. */
static int match_gone_lines(const struct identifying *work, GArray *seen, GStringChunk *texts)
{
	g_autoptr(GArray) stored = g_array_new(false, false, sizeof(struct delivery_record));
	bool is_shared = delivery_may_share_barcode(work->first);

	TRY(records_find_alike(work->tally, &g_array_index(seen, struct seen_line, 0).now,
			       work->first->since - RECALLED_DAYS, stored, texts));
	FOR_EACH_IN(struct seen_line, each, seen)
		if (!each->now.id)
			TRY(records_find_other_addons(work->tally, &each->now, stored, texts));
	for (guint i = stored->len; i--;)
		if (!has_gone(work, &g_array_index(stored, struct delivery_record, i)))
			g_array_remove_index(stored, i);
	for (enum likeness likeness = SAME_ROW; likeness > UNLIKE; likeness--) {
		FOR_EACH_IN(struct delivery_record, gone, stored) {
			FOR_EACH_IN(struct seen_line, each, seen)
				if (gone->id && !each->is_settled &&
				    continuing_compare(&each->now, gone, is_shared, work->today) ==
					    likeness &&
				    TRY(take_place_of(work, each, gone, likeness)))
					gone->id = 0;
		}
	}
	return 0;
}

static void add_up_parts(GArray *seen)
{
	FOR_EACH_IN(struct seen_line, part, seen) {
		FOR_EACH_IN(struct seen_line, whole, seen) {
			if (part->now.id || part->part_of || whole->position != part->position ||
			    !whole->now.covers || part->now.day > whole->now.covers)
				continue;
			part->part_of = whole;
			whole->now.copies += part->now.copies;
		}
	}
}

/* It keeps the id that its oldest line had, unless a recall has shown that to be two issues. */
static int64_t find_issue(const struct identifying *work, GArray *seen, size_t first, size_t end)
{
	int64_t issue = 0;

	FOR_EACH_IN(struct seen_line, each, seen) {
		bool is_taken = false;

		if (each->position < first || each->position >= end || !each->now.issue ||
		    (issue && issue <= each->now.issue))
			continue;
		for (size_t i = 0; i < first; i++)
			is_taken |= work->identities[i].issue == each->now.issue;
		if (!is_taken && !TRY(records_have_issue(work->tally, each->now.issue)))
			issue = each->now.issue;
	}
	return issue ?: records_add_issue(work->tally);
}

static bool is_as_stored(const struct seen_line *seen)
{
	const struct delivery_record *now = &seen->now, *stored = &seen->stored;

	return stored->id && now->row_id == stored->row_id && now->issue == stored->issue &&
	       now->gtin == stored->gtin && now->copies == stored->copies &&
	       now->day == stored->day && now->recall == stored->recall &&
	       now->until == stored->until && strcmp(now->supplier, stored->supplier) == 0 &&
	       strcmp(now->note, stored->note) == 0;
}

/* Copies may have been counted before their note came. */
static int loosen_others(const struct identifying *work, GArray *seen,
			 const struct seen_line *added)
{
	FOR_EACH_IN(struct seen_line, each, seen)
		if (each->stored.id && added->now.day > each->now.day)
			TRY(records_loosen(work->tally, each->stored.id, added->now.day,
					   work->first->key & DELIVERY_ISSN ? 0 : added->now.gtin));
	return 0;
}

static int store_lines(const struct identifying *work, GArray *seen)
{
	FOR_EACH_IN(struct seen_line, each, seen) {
		struct identity *identity = &work->identities[each->position];

		if (each->part_of)
			continue;
		each->now.issue = identity->issue;
		if (!each->stored.id)
			TRY(loosen_others(work, seen, each));
		if (!is_as_stored(each))
			TRY(records_store(work->tally, &each->now));
		TRY(records_store_invoiced(work->tally, each->now.id, work->family,
					   (int)each->position, each->credited));
		identity->first_line = identity->first_line ?: each->now.id;
	}
	return 0;
}

int identify_lines(const struct identifying *work)
{
	g_autoptr(GArray) seen = g_array_new(false, false, sizeof(struct seen_line));
	g_autoptr(GStringChunk) texts = g_string_chunk_new(256);

	list_lines(work, seen);
	FOR_EACH_IN(struct seen_line, each, seen)
		TRY(find_by_row(work, each, texts));
	TRY(match_gone_lines(work, seen, texts));
	add_up_parts(seen);
	for (size_t first = 0, count; first < work->count; first += count) {
		int64_t issue;

		deliveries_of_issue(work->deliveries, work->first + first, &count);
		issue = TRY(find_issue(work, seen, first, first + count));
		for (size_t i = first; i < first + count; i++)
			work->identities[i] = (struct identity){ .issue = issue };
	}
	return store_lines(work, seen);
}
