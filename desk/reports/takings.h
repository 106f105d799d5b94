/* SPDX-License-Identifier: MIT */
/* A till's sales, added up for each delivered issue. */
#ifndef DESK_REPORTS_TAKINGS_H
#define DESK_REPORTS_TAKINGS_H

#include "core/deliveries/store.h"
#include "core/history/till_roll.h"
#include "core/publication/options.h"

/* Copies that were sold of a title, and of none of its issues in the notes. */
struct title_takings {
	int64_t no_addon, no_note;
};

/**
 * struct takings - starts zeroed, but for the @options, whose deliveries it borrows
 * @sold: by the index of an issue's first delivery
 * @titles: by takings_title()
 * @first_day: with @last_day, of any row; 0 if there is none
 * @table: borrowed, once it has been read by the @roll
 * @rows: how many have a day
 * @no_note_rows: how many are of a delivered title, and of no issue in the notes
 * @doubt: on every figure, or ""
 */
struct takings {
	struct pubscan_options options;
	int64_t *sold;
	struct title_takings *titles;
	int first_day, last_day;
	const struct table *table;
	struct till_roll roll;
	size_t rows, no_note_rows, trading_days;
	char doubt[ROLL_DOUBT_SIZE];
	struct key_map title_places, day_places;
	struct buffer day_counts;
};

/* The @table is from till_roll_open(). Every error is reported. */
int takings_read(struct takings *takings, struct table *table);

/* How many faults were reported. */
size_t takings_faults(const struct takings *takings);

/* Whether the file has rows, and none of them is of a delivered title. */
bool takings_are_foreign(const struct takings *takings);

void takings_clear(struct takings *takings);

/* The number of the title that a @delivery is of, which is below the number of deliveries. */
size_t takings_title(const struct takings *takings, const struct delivery *delivery);

/* Whether the sales are whole from the day @first to @last. */
bool takings_cover(const struct takings *takings, int first, int last);

/* How many copies of a @title were sold with no add-on on one @day. */
int64_t takings_bare(const struct takings *takings, size_t title, int day);

#endif
