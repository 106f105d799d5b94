/* SPDX-License-Identifier: MIT */
/* What was made of a table, for those who show it. */
#ifndef CORE_TABLE_DESCRIBE_H
#define CORE_TABLE_DESCRIBE_H

#include "table.h"

/* Adds `sheet`, `columns`, `absent_columns`, `bad_rows` and `bad_cells`, as pubscan.h has them. */
void table_describe(const struct table *table, struct pubscan_event *event);

/*
 * Adds that, and the `heading`, the `sheets` and the first `rows`. The @table may be one that could
 * not be opened, since a person may know what its columns are.
 */
void table_glance(const struct table *table, struct pubscan_event *event);

#endif
