/* SPDX-License-Identifier: MIT */
/* Finding a title list's header, its delimiter, and what each column is. */
#ifndef CORE_TITLES_HEADER_H
#define CORE_TITLES_HEADER_H

#include "core/table/csv_rows.h"

/* The codes come first, in the order in which a row's cells are tried. */
enum column {
	COLUMN_CODE,
	COLUMN_GTIN,
	COLUMN_EAN,
	COLUMN_UPC,
	COLUMN_ISBN13,
	COLUMN_ISBN,
	COLUMN_ISBN10,
	COLUMN_ISMN,
	COLUMN_ISSN,
	CODE_COLUMNS,
	COLUMN_VARIANT = CODE_COLUMNS,
	COLUMN_TITLE,
	COLUMN_PUBLISHER,
	COLUMN_PERIODICITY,
	COLUMN_FREQUENCY,
	COLUMN_MARC_FREQUENCY,
	COLUMN_UNIT,
	COLUMN_UNITS_PER_ISSUE,
	COLUMN_ISSUES_PER_UNIT,
	COLUMN_PROFILE,
	COLUMN_KIND,
	COLUMN_WEEKDAY,
	COLUMN_ADDON5,
	COLUMN_LEAD_DAYS,
	COLUMN_OFF_SALE_DAYS,
	COLUMN_PRICE,
	COLUMN_CURRENCY,
	COLUMNS,
};

/**
 * struct header - how a list is laid out
 * @count: cells in the header
 * @at: for each column, which cell it is, counted from 1; 0 if the list lacks it
 */
struct header {
	char delimiter;
	unsigned long line;
	size_t count;
	size_t at[COLUMNS];
};

/* -ENOENT if there is none, and csv_rows_read()'s errors with their *@line. */
int header_find(struct utf8_file *file, struct header *header, unsigned long *line);

/* COLUMNS for a name that means nothing here. */
enum column header_column(const char *name);

/*
 * Makes the names that the header @row's cells have under `extra`: lower case, distinct, and on the
 * heap. -EINVAL, reported, if a column that means something stands twice.
 */
int header_names(const struct header *header, const struct table_row *row, char **names,
		 const struct reporter *reporter);

#endif
