/* SPDX-License-Identifier: MIT */
/* Days in a table, and whether its 05/06/2026 is in May or in June. */
#ifndef CORE_TABLE_DATES_H
#define CORE_TABLE_DATES_H

#include "table.h"

/* Looks at all dates in these @columns, so that they can settle what 05/06/2026 is. */
int table_survey_dates(struct table *table, uint64_t columns);

/* DATE_*_FIRST, by the file's own dates, or else the setting, or else its heading; or 0. */
unsigned int table_date_order(const struct table *table);

/* 0 for an empty cell, and -1 for a bad one. Needs table_survey_dates(). */
int table_date(struct table *table, enum column column);

#endif
