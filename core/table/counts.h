/* SPDX-License-Identifier: MIT */
/* Numbers of copies in a table, and whether its 1.000 is one or a thousand. */
#ifndef CORE_TABLE_COUNTS_H
#define CORE_TABLE_COUNTS_H

#include "table.h"

#define COPIES_MAX 999999

/* Settles the style of the counts in the @column, if the source has none and the file shows one. */
int table_survey_counts(struct table *table, enum column column);

/* False, leaving *@count alone, for an empty or a bad cell. Only the first reports it. */
bool table_count(struct table *table, enum column column, int *count);
bool table_peek_count(const struct table *table, enum column column, int *count);

#endif
