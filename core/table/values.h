/* SPDX-License-Identifier: MIT */
/* The values in a table's row. A bad cell is reported, and is then like an empty one. */
#ifndef CORE_TABLE_VALUES_H
#define CORE_TABLE_VALUES_H

#include "counts.h"
#include "dates.h"

#define ROW_CODES_MAX 32

/**
 * struct row_codes - the codes in one cell of a row
 * @column: which cell; COLUMNS if the row has no usable code
 * @text: that cell, or else the one that @error is about; NULL if all are empty
 * @remedy: for @error
 */
struct row_codes {
	struct code codes[ROW_CODES_MAX];
	size_t count;
	enum column column;
	const char *text;
	const char *remedy;
	char error[CODE_ERROR_SIZE + 96];
};

/* False if no cell has a usable code. Nothing is reported then: see table_refuse_codes(). */
bool table_codes(struct table *table, struct row_codes *codes);
void table_refuse_codes(struct table *table, const struct row_codes *codes);

/* The first code in that one cell. Reports nothing. */
bool table_code_in(const struct table *table, enum column column, struct code *code);

/* Gives @code the add-on of the column for that, if it has none. False if the cell is bad. */
bool table_addon(struct table *table, struct code *code);

/* False, leaving *@number alone, for an empty or a bad cell. */
bool table_integer(struct table *table, enum column column, int min, int max, int *number);

/* Writes the row's currency: that of its column, or "". */
void table_currency(struct table *table, char currency[CURRENCY_SIZE]);

/* Writes a decimal or "". Fills in @currency if that is "" and the cell or its header has one. */
void table_price(struct table *table, enum column column, char price[PRICE_SIZE],
		 char currency[CURRENCY_SIZE]);

/* The same, but 1.125 is written as a decimal, and gives true: it may be 1125. */
bool table_loose_price(struct table *table, enum column column, char price[PRICE_SIZE],
		       char currency[CURRENCY_SIZE]);
void table_refuse_price(struct table *table, enum column column, const char *flaw);

/* Reports that the cell @text, a @what, is none of the @expected. */
void table_refuse_value(struct table *table, const char *what, const char *text,
			const char *expected);

#endif
