/* SPDX-License-Identifier: MIT */
/* The columns that tables can have, and the names that they go by. */
#ifndef CORE_TABLE_COLUMNS_H
#define CORE_TABLE_COLUMNS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "cell.h"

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
	COLUMN_BARCODE,
	COLUMN_PRINT_ID,
	COLUMN_ONLINE_ID,
	/* For code columns whose name has been used already. */
	COLUMN_MORE_CODES,
	COLUMN_YET_MORE_CODES,
	COLUMN_SKU,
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
	COLUMN_ADDON2,
	COLUMN_ADDON,
	COLUMN_DATE,
	COLUMN_QUANTITY,
	COLUMN_REFUNDED,
	COLUMN_STATUS,
	COLUMN_SUPPLIER,
	COLUMN_ISSUE,
	COLUMN_ISSUE_START,
	COLUMN_ISSUE_END,
	COLUMN_ON_SALE,
	COLUMN_RECALL,
	COLUMN_DEADLINE,
	COLUMN_DELIVERED,
	COLUMN_NET_PRICE,
	COLUMN_DISCOUNT,
	COLUMN_MARGIN,
	COLUMN_LINE_TOTAL,
	COLUMN_ARTICLE,
	COLUMN_NOTE_KIND,
	COLUMN_DOUBT,
	COLUMN_LINE_ID,
	COLUMN_ISSUE_ID,
	COLUMN_ROWS_LEFT_OUT,
	COLUMN_COPIES_LEFT_OUT,
	COLUMN_NOTE_FORMAT,
	/* Only in a choice, for a column that is to be passed over. */
	COLUMN_NOTHING,
	COLUMNS,
};

/* Sets of columns. */
#define COLUMN_BIT(column) (1ULL << (column))
#define COLUMN_RANGE(first, last) ((COLUMN_BIT(last) << 1) - COLUMN_BIT(first))
#define ALL_CODE_COLUMNS (COLUMN_BIT(CODE_COLUMNS) - 1)

/* The lower a name's rank, the better its claim to a column. Other names rank after these two. */
#define RANK_CHOSEN 0
#define RANK_OWN 1

const char *column_name(enum column column);

/* Whether a table can have only one such. */
static inline bool column_is_single(enum column column)
{
	return column >= CODE_COLUMNS && column != COLUMN_STATUS && column != COLUMN_NOTHING;
}

/* Which of the @wanted columns a header's @cell names, and with what *@rank; COLUMNS for none. */
enum column column_find(const char *cell, uint64_t wanted, int *rank);

/* Writes the currency that ends a @name such as "Price (EUR)". Returns the length before it, or 0.
 */
size_t column_currency(const char *name, char currency[CURRENCY_SIZE]);

/* One entry of a text such as "title:Bezeichnung, code:Art.-Nr.". @name has no NUL. */
struct column_choice {
	enum column column;
	const char *name;
	size_t len;
};

/* Takes the next entry off *@text. False at the end, and at a wrong entry, which is left there. */
bool column_next_choice(const char **text, struct column_choice *choice);
bool column_choices_are_valid(const char *text);
extern const char column_choices_expected[];

#endif
