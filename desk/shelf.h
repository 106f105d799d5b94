/* SPDX-License-Identifier: MIT */
/* What is to be taken off the shelves, or for a tally's arrivals, to be put on them. */
#ifndef DESK_SHELF_H
#define DESK_SHELF_H

#include "desk/store/side.h"
#include "desk/rules/judge.h"

/**
 * struct shelf_item - one supplier's issue that is due for return
 * @judgement: has its title, issue and dates
 * @days_left: until its deadline, or -1 if it has none
 * @starts_supplier: it is the first of its supplier's
 */
struct shelf_item {
	const struct judgement *judgement;
	int days_left;
	struct shelf_figures figures;
	bool starts_supplier;
};

/*
 * Gives @visit what is due on the day in @options, of one @supplier or of all if that is NULL. The
 * supplier with the nearest deadline is first, and so is each one's issue. A @tally, which has been
 * judged by those options or is NULL, leaves out what is done, but not what is sold out.
 */
int shelf_visit(struct tally *tally, const struct pubscan_options *options, const char *supplier,
		void (*visit)(void *data, const struct shelf_item *item), void *data);

/* So many rows of the table `returned`, which end at @last. */
struct shelf_marks {
	int64_t count, last;
};

/*
 * Takes the issues off the list that have the barcode of @copy and no copy counted: all of them, or
 * unless @on_sale is 0, the one that was on sale on that day.
 */
int shelf_mark_none_left(struct tally *tally, const struct pubscan_options *options,
			 const struct copy *copy, int on_sale, struct shelf_marks *marks);

/* The same for the delivery of one @line. */
int shelf_mark_line(struct tally *tally, int64_t line, int day, struct shelf_marks *marks);

/* Takes those @marks back, or if that is NULL, those of a @line. Returns whether that had any. */
int shelf_unmark(struct tally *tally, const struct shelf_marks *marks, int64_t line);

#endif
