/* SPDX-License-Identifier: MIT */
/* What the heading of a delivery note and its file's name suggest. The heading comes first. */
#ifndef DESK_INTAKE_HINTS_H
#define DESK_INTAKE_HINTS_H

#include "core/deliveries/suppliers.h"
#include "core/table/columns.h"

#define HINTED_DAYS 8

/*
 * Writes the days that they name; 0 after the last, for a deadline, and for one that needs an order
 * of @dates. Returns whether one does.
 */
bool hints_days(const char *heading, const char *name, unsigned int dates, int days[HINTED_DAYS]);

/* The place among those, from 1, of the day that is labelled with a name of the @column; or 0. */
int hints_named_day(const char *heading, enum column column);

/* The longest of the @known names, each with a NUL, that they mention; or NULL. */
const char *hints_known_supplier(const char *heading, const char *name, const struct buffer *known);

/* Writes what looks most like a supplier's name in them, or "". */
void hints_new_supplier(const char *heading, const char *name, char supplier[SUPPLIER_SIZE]);

#endif
