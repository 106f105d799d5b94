/* SPDX-License-Identifier: MIT */
/* What is to be taken off the shelves. */
#ifndef DESK_SHELF_H
#define DESK_SHELF_H

#include "judge.h"

/**
 * struct shelf_item - one supplier's issue that is due for return
 * @judgement: has its title, issue and dates
 * @days_left: until its deadline, or -1 if it has none
 * @starts_supplier: it is the first of its supplier's
 */
struct shelf_item {
	const struct judgement *judgement;
	int days_left;
	bool starts_supplier;
};

/*
 * Gives @visit what is due on the day in @options, of one @supplier or of all if that is NULL. The
 * supplier with the nearest deadline is first, and so is each one's issue. Returns how many, or
 * -ENOMEM.
 */
int shelf_visit(const struct pubscan_options *options, const char *supplier,
		void (*visit)(void *data, const struct shelf_item *item), void *data);

#endif
