/* SPDX-License-Identifier: MIT */
/* Codes and prices as spreadsheets leave them. */
#ifndef CORE_TABLE_CELL_H
#define CORE_TABLE_CELL_H

#include "core/identifier/possible_codes.h"

#define PRICE_SIZE 24
#define CURRENCY_SIZE 4
/* Fewer characters are more often a till's own number than a code that lost its zeros. */
#define FULL_CODE_LEN 8

/* Whether a cell was meant as a code, unlike "n/a" or an article's number. */
bool cell_looks_like_a_code(const char *text);

/* Reads one code that may be any of @forms. Returns NULL, or the remedy for @possible->error. */
const char *cell_code(const char *text, size_t len, unsigned int forms,
		      struct possible_codes *possible);

/* Reads an add-on, which may have lost its leading zeros. */
bool cell_addon(const char *text, char addon[ADDON_SIZE]);

/* What the mark in a count such as 1.000 is for. */
enum count_style {
	COUNTS_UNKNOWN,
	COUNTS_DECIMAL,
	COUNTS_THOUSANDS,
};

/* From "decimal" or "thousands". */
enum count_style cell_count_style(const char *word);
extern const char cell_count_styles_expected[];

/* The mark of a count that is 1 or 1000 times its first digits, as 1.000 is; or 0. */
char cell_unclear_mark(const char *text);

/* Reads a number of copies, such as "12", "-2", "1 200" or "12 ks", of at most @most. */
bool cell_count(const char *text, enum count_style style, int most, int *count);

/* Writes an ISO 4217 code for such a code or a symbol. */
bool cell_currency(const char *text, char currency[CURRENCY_SIZE]);

/*
 * Writes a decimal, and the currency beside it or "". @usual is the currency that is known
 * otherwise, or "". Returns NULL, or what is wrong.
 */
const char *cell_price(const char *text, const char *usual, char price[PRICE_SIZE],
		       char currency[CURRENCY_SIZE]);

/* That result for 1.125, which is then written as a decimal all the same. */
extern const char cell_price_ambiguous[];

#endif
