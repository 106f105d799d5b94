/* SPDX-License-Identifier: MIT */
/* One row of a title list, from its cells to the table. */
#ifndef CORE_TITLES_ROW_H
#define CORE_TITLES_ROW_H

#include "header.h"
#include "store.h"

/* Adds the row to @titles, or reports and counts it as bad. Only -ENOMEM is an error. */
int row_take(struct pubscan_titles *titles, const struct header *header,
	     const struct table_row *cells, const struct reporter *reporter);

#endif
