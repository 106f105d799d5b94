/* SPDX-License-Identifier: MIT */
/* Loading a title list. */
#ifndef CORE_TITLES_LOAD_H
#define CORE_TITLES_LOAD_H

#include "core/table/table.h"

/* As pubscan_titles_load_columns(). */
int titles_load(struct pubscan_titles **titles, const struct table_source *source);

#endif
