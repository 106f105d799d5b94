// SPDX-License-Identifier: MIT
#include "takings.h"

#include <errno.h>
#include <sys/param.h>

#include "core/common/text.h"
#include "core/publication/publication.h"
#include "core/rhythm/sightings.h"
#include "host/common/util.h"

/* In a file with so many rows a day, so many days in a row with none are a part that is lacking. */
#define BUSY_ROWS 20
#define HOLE_DAYS 4

static uint64_t title_key(const char *gtin)
{
	return sightings_key(gtin) ?: text_number(gtin, strlen(gtin)) * 16;
}

static uint64_t delivered_key(const struct delivery *delivery)
{
	struct code code;

	delivery_code(delivery, &code);
	return title_key(code.gtin);
}

size_t takings_title(const struct takings *takings, const struct delivery *delivery)
{
	return key_map_get(&takings->title_places, delivered_key(delivery)) - 1;
}

/* @place is a title's number plus 1, or 0 for the day as a whole. */
static int64_t *find_day(const struct takings *takings, size_t place, int day)
{
	uint32_t at = key_map_get(&takings->day_places, (uint64_t)place << 32 | day);

	return at ? (int64_t *)takings->day_counts.bytes + at - 1 : NULL;
}

static int add_to_day(struct takings *takings, size_t place, int day, int64_t count)
{
	int64_t *sum = find_day(takings, place, day);

	if (sum) {
		*sum += count;
		return 0;
	}
	takings->trading_days += !place;
	TRY(buffer_append(&takings->day_counts, &count, sizeof(count)));
	return key_map_set(&takings->day_places, (uint64_t)place << 32 | day,
			   takings->day_counts.len / sizeof(count));
}

static bool is_delivered(void *data, const struct code *code)
{
	return key_map_get(&((struct takings *)data)->title_places, title_key(code->gtin));
}

/* Outside its time on sale, a barcode that issues share is more likely of one that has no note. */
static bool is_sale_of(const struct delivery *delivery, int day)
{
	bool is_early = delivery->recall &&
			2 * (delivery->on_sale - day) >= delivery->recall - delivery->on_sale;

	return !((delivery->recall && day >= delivery->recall) || is_early) ||
	       !delivery_may_share_barcode(delivery);
}

static int take_row(void *data, const struct sale *sale)
{
	struct takings *takings = data;
	const struct code *code = sale->code;
	int day = sale->day, count = sale->count;
	const struct pubscan_deliveries *deliveries = takings->options.deliveries;
	struct publication publication;
	size_t place;

	if (!day)
		return 0;
	takings->rows++;
	takings->first_day = MIN(takings->first_day ?: day, day);
	takings->last_day = MAX(takings->last_day, day);
	TRY(add_to_day(takings, 0, day, 1));
	if (!code)
		return 0;
	place = key_map_get(&takings->title_places, title_key(code->gtin));
	takings->options.on = day;
	publication_resolve(&publication, &takings->options, code);
	if (publication.delivery && is_sale_of(publication.delivery, day)) {
		takings->sold[deliveries_of_issue(deliveries, publication.delivery,
						  &(size_t){ 0 }) -
			      deliveries_at(deliveries, 0)] += count;
		return 0;
	}
	if (publication.delivery || *code->addon) {
		takings->titles[place - 1].no_note += count;
		takings->no_note_rows++;
		return 0;
	}
	takings->titles[place - 1].no_addon += count;
	return add_to_day(takings, place, day, count);
}

static int list_titles(struct takings *takings)
{
	const struct pubscan_deliveries *deliveries = takings->options.deliveries;
	struct key_map *places = &takings->title_places;

	takings->sold = calloc(deliveries_count(deliveries) + 1, sizeof(*takings->sold));
	takings->titles = calloc(deliveries_count(deliveries) + 1, sizeof(*takings->titles));
	for (size_t i = 0; i < deliveries_count(deliveries); i++) {
		uint64_t key = delivered_key(deliveries_at(deliveries, i));

		if (!key_map_get(places, key))
			TRY(key_map_set(places, key, places->count + 1));
	}
	return takings->sold && takings->titles ? 0 : -ENOMEM;
}

int takings_read(struct takings *takings, struct table *table)
{
	takings->table = table;
	takings->roll = (struct till_roll){ take_row, is_delivered, .data = takings };
	if (list_titles(takings) < 0)
		return problem_errno(&table->source.reporter, -ENOMEM);
	TRY(till_roll_read(&takings->roll, table));
	till_roll_doubt(&takings->roll, table, takings->doubt);
	if (takings_are_foreign(takings))
		snprintf(takings->doubt, sizeof(takings->doubt),
			 "no row of the sales names a title that was delivered");
	return 0;
}

size_t takings_faults(const struct takings *takings)
{
	return takings->table->bad_rows + takings->table->bad_cells;
}

bool takings_are_foreign(const struct takings *takings)
{
	return takings->roll.rows.all && takings->roll.rows.other_goods == takings->roll.rows.all;
}

void takings_clear(struct takings *takings)
{
	free(takings->sold);
	free(takings->titles);
	free(takings->title_places.slots);
	free(takings->day_places.slots);
	free(takings->day_counts.bytes);
}

bool takings_cover(const struct takings *takings, int first, int last)
{
	bool has_rows = false;
	int quiet = 0;

	if (first < takings->first_day || last > takings->last_day)
		return false;
	if (takings->rows < BUSY_ROWS * takings->trading_days)
		return true;
	for (int day = first - HOLE_DAYS + 1; day < last + HOLE_DAYS && quiet < HOLE_DAYS; day++) {
		quiet = find_day(takings, 0, day) ? 0 : quiet + 1;
		has_rows |= !quiet && day >= first && day <= last;
	}
	return has_rows && quiet < HOLE_DAYS;
}

int64_t takings_bare(const struct takings *takings, size_t title, int day)
{
	const int64_t *sum = find_day(takings, title + 1, day);

	return sum ? *sum : 0;
}
