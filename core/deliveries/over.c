// SPDX-License-Identifier: MIT
#include "over.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>

#include "core/identifier/identifier.h"
#include "issues.h"

/* One that was never recalled is over once its add-on has come round. */
#define UNRECALLED_DAYS 400

int delivery_last_day(const struct delivery *delivery)
{
	struct code code;

	if (delivery->deadline)
		return delivery->deadline;
	if (delivery->recall)
		return delivery->recall + RECALLED_DAYS;
	delivery_code(delivery, &code);
	if (delivery->since && (*code.addon || identifier_kind(code.gtin) == KIND_PERIODICAL))
		return delivery->since + UNRECALLED_DAYS;
	return INT32_MAX;
}

static bool is_in_reach(const struct cached_note *cached, const struct pubscan_deliveries *joined)
{
	return cached->used &&
	       (!joined->to || cached->note.first_day <= joined->to + 2 * KEPT_DAYS);
}

/* Whether its rows need no other note to show that they ended before the day @from. */
static bool is_over_by_itself(const struct cached_note *cached, int from)
{
	for (size_t i = 0; i < deliveries_count(cached->note.rows); i++) {
		const struct delivery *row = deliveries_at(cached->note.rows, i);

		if (!row->on_sale || !row->recall || delivery_last_day(row) >= from - KEPT_DAYS)
			return false;
	}
	return true;
}

/*
 * A row without its recall would seem to be on sale still. So the notes that are restored are all
 * of those from one day on, which is not in the middle of any.
 */
static int find_start(const struct note_cache *cache, const struct pubscan_deliveries *joined)
{
	int start = cache->added && cache->added->note.first_day ? cache->added->note.first_day :
								   INT32_MAX;

	for (int before = 0; before != start;) {
		before = start;
		for (size_t i = 0; i < note_cache_count(cache); i++) {
			const struct cached_note *each = note_cache_at(cache, i);
			bool straddles = each->over >= start && each->note.last_day >= start;

			if (is_in_reach(each, joined) && each->note.first_day &&
			    (each->over >= joined->from || straddles ||
			     (each->is_fresh && !is_over_by_itself(each, joined->from))))
				start = MIN(start, each->note.first_day);
		}
	}
	return start;
}

void over_restore(struct note_cache *cache, const struct table_source *source,
		  struct pubscan_deliveries *joined)
{
	int newest = 0, start;
	size_t count = 0;

	for (size_t i = 0; i < note_cache_count(cache); i++) {
		const struct cached_note *each = note_cache_at(cache, i);

		count += each->used;
		newest = MAX(newest, each->used ? each->note.first_day : 0);
	}
	/* A clock that is ahead must not make all notes old. */
	if (count > NOTES_KEPT_WHOLE && cache->first_day)
		joined->from = MAX(MIN(cache->first_day, newest) - KEPT_DAYS, 1);
	if (joined->from && cache->last_day && cache->last_day + 3 * KEPT_DAYS < newest)
		joined->to = cache->last_day + KEPT_DAYS;
	start = find_start(cache, joined);
	for (size_t i = 0; i < note_cache_count(cache); i++) {
		struct cached_note *each = note_cache_at(cache, i);

		if (each->over >= start && each->note.last_day >= start &&
		    is_in_reach(each, joined))
			note_cache_restore(each, source);
	}
}

static uint64_t place_of(uint32_t file, uint32_t line)
{
	return (uint64_t)file << 32 | line;
}

/* An issue lasts until the last of its suppliers has done with it. */
static int find_last_day(const struct pubscan_deliveries *joined, const struct delivery *first,
			 size_t *count)
{
	int day = 0;

	deliveries_of_issue(joined, first, count);
	for (size_t i = 0; i < *count; i++)
		day = MAX(day, delivery_last_day(first + i));
	return day;
}

/* Gives each row, by its place, the last day of its issue. */
static int date_rows(const struct pubscan_deliveries *joined, struct key_map *days)
{
	for (size_t i = 0, count; i < deliveries_count(joined); i += count) {
		const struct delivery *first = deliveries_at(joined, i);
		uint32_t day = find_last_day(joined, first, &count);

		for (const struct delivery *each = first; each < first + count; each++) {
			FOR_EACH_LINE(line, joined, each) {
				uint64_t place = place_of(line->file, line->line);

				if (key_map_set(days, place, MAX(day, key_map_get(days, place))) <
				    0)
					return -ENOMEM;
			}
		}
	}
	return 0;
}

/* Its last day if that is before @from, or else 0. */
static int day_if_over(const struct cached_note *cached, const struct key_map *days, size_t row,
		       int from)
{
	int day = (int)key_map_get(
		days, place_of(cached->joined_at, deliveries_at(cached->note.rows, row)->line));

	return day < from ? day : 0;
}

static int64_t thin_out(struct cached_note *cached, const struct key_map *days, int from)
{
	size_t count = deliveries_count(cached->note.rows), over = 0;
	struct delivery_note kept = cached->note;
	int r = 0;

	for (size_t i = 0; i < count; i++) {
		cached->over = MAX(cached->over, day_if_over(cached, days, i, from));
		over += day_if_over(cached, days, i, from) != 0;
	}
	if (!over)
		return 0;
	kept.rows = NULL;
	if (over < count)
		r = delivery_note_start(&kept, cached->path);
	for (size_t i = 0; i < count && r == 0; i++)
		if (!day_if_over(cached, days, i, from))
			r = delivery_note_copy_row(&kept, &cached->note,
						   *deliveries_at(cached->note.rows, i));
	pubscan_deliveries_free(r < 0 ? kept.rows : cached->note.rows);
	if (r == 0)
		cached->note = kept;
	return r ?: (int64_t)over;
}

static void keep_current(struct pubscan_deliveries *joined)
{
	size_t kept = 0, all = deliveries_count(joined);

	for (size_t i = 0, count; i < all; i += count) {
		const struct delivery *first = deliveries_at(joined, i);
		bool is_current = find_last_day(joined, first, &count) >= joined->from &&
				  (!joined->to || first->since <= joined->to);

		for (size_t j = 0; is_current && j < count; j++)
			*deliveries_at(joined, kept++) = first[j];
	}
	joined->all.len = kept * sizeof(struct delivery);
	buffer_trim(&joined->all);
}

int64_t over_leave_out(struct note_cache *cache, struct pubscan_deliveries *joined)
{
	struct key_map days = { 0 };
	int64_t gone = 0, r;

	if (!joined->from)
		return 0;
	r = date_rows(joined, &days);
	for (size_t i = 0; i < note_cache_count(cache) && r >= 0; i++) {
		r = thin_out(note_cache_at(cache, i), &days, joined->from);
		gone += r;
	}
	free(days.slots);
	keep_current(joined);
	return r < 0 ? r : gone;
}
