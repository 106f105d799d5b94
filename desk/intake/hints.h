/* SPDX-License-Identifier: MIT */
/* The supplier that a note's heading and its file's name suggest. The heading comes first. */
#ifndef DESK_INTAKE_HINTS_H
#define DESK_INTAKE_HINTS_H

#include "core/deliveries/suppliers.h"

/* The longest of the @known names, each with a NUL, that they mention; or NULL. */
const char *hints_known_supplier(const char *heading, const char *name, const struct buffer *known);

/* Writes what looks most like a supplier's name in them, or "". */
void hints_new_supplier(const char *heading, const char *name, char supplier[SUPPLIER_SIZE]);

#endif
