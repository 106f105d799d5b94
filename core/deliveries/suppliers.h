/* SPDX-License-Identifier: MIT */
/*
 * Which names are one supplier's. Its @rules are what the settings say: a line for each supplier,
 * with its name, its DATE_*_FIRST as a digit, and its aliases, with tabs between. They may be NULL.
 */
#ifndef CORE_DELIVERIES_SUPPLIERS_H
#define CORE_DELIVERIES_SUPPLIERS_H

#include "store.h"

#define SUPPLIER_SIZE 200

/* Whether the rules have @name. Writes the name of its section, and its order of dates. */
bool suppliers_find(const char *rules, const char *name, char own[SUPPLIER_SIZE],
		    unsigned int *dates);

/* Gives the rows of one supplier one and the same text, however it is spelt. -ENOMEM. */
int suppliers_unify(struct pubscan_deliveries *deliveries, const char *rules);

/* As "City News" and "City News Ltd" are. A file's name is also like what it mentions. */
bool suppliers_are_alike(const struct pubscan_deliveries *deliveries, const struct delivery *one,
			 const struct delivery *other);

#endif
