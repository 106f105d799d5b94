/* SPDX-License-Identifier: MIT */
/* One row of a title list, from its cells to the store. */
#ifndef CORE_TITLES_ROW_H
#define CORE_TITLES_ROW_H

#include "core/table/table.h"
#include "store.h"

/* For table_read(): adds the row to the struct title_list @list. Only -ENOMEM is an error. */
int row_take(void *list, struct table *table);

#endif
