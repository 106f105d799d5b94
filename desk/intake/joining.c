// SPDX-License-Identifier: MIT
#include "joining.h"

#include "core/deliveries/doubts.h"
#include "core/deliveries/issues.h"
#include "core/deliveries/load.h"
#include "host/common/util.h"

#define UNLIKE INT32_MAX

/* The lower, the more alike. A row with another add-on has to have the same day. */
static int distance(const struct delivery *row, const struct delivery *old)
{
	if (!delivery_is_of_same_title(row->key, old->key) ||
	    (row->flags ^ old->flags) & (ROW_RECALLS | ROW_TAKES_OFF))
		return UNLIKE;
	if (row->addon != old->addon)
		return row->since == old->since ? UNLIKE - 1 : UNLIKE;
	return 4 * abs(row->since - old->since) + 2 * (row->key != old->key) +
	       (row->copies != old->copies);
}

/* Of the rows that are not paired yet, which ROW_MOVED stands for meanwhile. */
static struct delivery *find_nearest(const struct pubscan_deliveries *rows,
				     const struct delivery *to)
{
	struct delivery *nearest = NULL;
	int least = UNLIKE;

	for (size_t i = 0; i < deliveries_count(rows); i++) {
		struct delivery *each = deliveries_at(rows, i);

		if (distance(each, to) < least && !(each->flags & ROW_MOVED)) {
			least = distance(each, to);
			nearest = each;
		}
	}
	return nearest;
}

void joining_hand_on(struct delivery_note *note, const struct delivery_note *replaced)
{
	for (bool goes_on = true; goes_on;) {
		goes_on = false;
		for (size_t i = 0; i < deliveries_count(note->rows); i++) {
			struct delivery *row = deliveries_at(note->rows, i), *old;

			old = row->flags & ROW_MOVED ? NULL : find_nearest(replaced->rows, row);
			if (!old || find_nearest(note->rows, old) != row)
				continue;
			row->id = old->id;
			row->flags |= ROW_HAS_ID | ROW_MOVED;
			old->flags |= ROW_MOVED;
			goes_on = true;
		}
	}
	for (size_t i = 0; i < deliveries_count(note->rows); i++)
		deliveries_at(note->rows, i)->flags &= ~ROW_MOVED;
}

/* @places leads from a line of the new note, which the @joined ones have @at, to its row plus one.
 */
struct joining {
	const struct pubscan_deliveries *joined;
	struct pubscan_deliveries *rows;
	uint32_t at;
	struct key_map places;
	uint16_t *doubts;
};

/* The one that its older rows have, or else that of its first line. 0 if they disagree. */
static uint64_t find_issue_id(const struct pubscan_deliveries *joined, const struct delivery *first,
			      size_t count)
{
	uint64_t id = 0;

	for (const struct delivery *each = first; each < first + count; each++) {
		if (each->doubts & DOUBT_ISSUE)
			return 0;
		FOR_EACH_LINE(line, joined, each) {
			if (id && line->issue_id && line->issue_id != id)
				return 0;
			id = id ?: line->issue_id;
		}
	}
	return id ?: delivery_lines(joined, first)->id;
}

/* A recall can show that what was taken for a top-up is the next issue, which has the same id. */
static bool is_shared(const struct pubscan_deliveries *joined, const struct delivery *issue,
		      uint64_t id)
{
	size_t count;
	const struct delivery *first = deliveries_of_barcode(joined, issue, &count);

	for (const struct delivery *each = first; each < first + count; each++)
		FOR_EACH_LINE(line, joined, each)
			if (each->since != issue->since && line->issue_id == id)
				return true;
	return false;
}

/* A row that is left with no issue's id has all rows of its barcode go by their days. */
static void take_issue(struct joining *joining, const struct delivery *first, size_t count)
{
	uint64_t id = find_issue_id(joining->joined, first, count);

	for (const struct delivery *each = first; each < first + count; each++) {
		FOR_EACH_LINE(line, joining->joined, each) {
			size_t place = line->file == joining->at ?
					       key_map_get(&joining->places, line->line) :
					       0;
			struct delivery *row =
				place ? deliveries_at(joining->rows, place - 1) : NULL;

			if (!row)
				continue;
			row->id = line->id;
			row->issue_id =
				row->key == each->key && !is_shared(joining->joined, first, id) ?
					id :
					0;
			joining->doubts[place - 1] |= each->doubts;
		}
	}
}

int joining_try(struct delivery_note *note, uint16_t *doubts, struct note_cache *cache,
		const struct table_source *source)
{
	struct joining joining = { .rows = note->rows, .doubts = doubts };
	struct cached_note added = { .note = *note };
	struct pubscan_deliveries *joined = NULL;
	int r;

	cache->added = &added;
	r = deliveries_load(&joined, source, cache);
	cache->added = NULL;
	joining.joined = joined;
	joining.at = added.joined_at;
	for (size_t i = 0; i < deliveries_count(note->rows) && r == 0; i++)
		r = key_map_set(&joining.places, deliveries_at(note->rows, i)->line, i + 1);
	for (size_t i = 0, count; r == 0 && i < deliveries_count(joined); i += count) {
		deliveries_of_issue(joined, deliveries_at(joined, i), &count);
		take_issue(&joining, deliveries_at(joined, i), count);
	}
	free(joining.places.slots);
	pubscan_deliveries_free(joined);
	return r;
}
