// SPDX-License-Identifier: MIT
#include "values.h"

#include <stdio.h>

#include "core/common/text.h"

static unsigned int forms_in(enum column column)
{
	if (column == COLUMN_ISSN)
		return FORM_ISSN;
	if (column >= COLUMN_ISBN13 && column <= COLUMN_ISBN10)
		return FORM_ISBN10;
	return column == COLUMN_CODE || column >= COLUMN_BARCODE ? FORMS_ALL : FORM_GTIN;
}

/* Catalogues join several codes with | or ; or a comma, which a number has too. */
static size_t first_code_len(const char *text)
{
	bool in_note = false;
	size_t len = 0;

	for (; text[len] && text[len] != '|'; len++) {
		in_note = text[len] == '(' || (in_note && text[len] != ')');
		if (!in_note && len >= 7 && (text[len] == ';' || text[len] == ',') &&
		    strcspn(text + len + 1, ",") >= 7)
			break;
	}
	return len;
}

/* A book's ISBN-10 and ISBN-13 are one code. */
static void add_code(struct row_codes *codes, const struct code *code)
{
	for (const struct code *each = codes->codes; each < codes->codes + codes->count; each++)
		if (strcmp(each->gtin, code->gtin) == 0 && strcmp(each->addon, code->addon) == 0 &&
		    (each->form == FORM_ISSN) == (code->form == FORM_ISSN))
			return;
	codes->codes[codes->count++] = *code;
}

/* Keeps the first fault, even if other codes in the cell are good. */
static void read_code_cell(const char *text, enum column column, struct row_codes *codes)
{
	codes->count = 0;
	codes->column = column;
	codes->text = text;
	codes->remedy = NULL;
	do {
		struct possible_codes possible = { 0 };
		size_t len = first_code_len(text);
		const char *remedy = cell_code(text, len, forms_in(column), &possible);

		if (!remedy && codes->count + possible.count > ROW_CODES_MAX) {
			remedy = "split it into several rows";
			snprintf(possible.error, sizeof(possible.error),
				 "the row has too many codes");
		}
		if (!remedy) {
			for (size_t i = 0; i < possible.count; i++)
				add_code(codes, &possible.codes[i]);
		} else if (!codes->remedy) {
			codes->remedy = remedy;
			snprintf(codes->error, sizeof(codes->error), "code '%.*s': %s",
				 len < 80 ? (int)len : 80, text, possible.error);
		}
		text += len + strspn(text + len, "|;, ");
	} while (*text);
}

/* The decoder gives its reasons only in English. */
static void report_code(struct table *table, const struct row_codes *codes, size_t *count)
{
	const struct reporter *reporter = &table->source.reporter;

	++*count;
	if (reporter->translate)
		problem_report(reporter, table->row->line, codes->remedy,
			       QUOTED " is not a valid code", codes->text);
	else
		problem_report(reporter, table->row->line, codes->remedy, "%s", codes->error);
}

/* The first cell with a code in full, or else the first with any. */
static enum column choose_code_column(const struct table *table, struct row_codes *codes)
{
	enum column first = COLUMNS, usable = COLUMNS;

	for (int column = 0; column < CODE_COLUMNS; column++) {
		const char *text = table_cell(table, column);
		bool full = text && strlen(text) >= FULL_CODE_LEN;

		/* Eight digits there pass as a code too often. */
		if (!text || (column == COLUMN_SKU && strlen(text) <= FULL_CODE_LEN))
			continue;
		read_code_cell(text, column, codes);
		if (codes->count && full)
			return column;
		if (codes->count && usable == COLUMNS)
			usable = column;
		if (first == COLUMNS || (full && !cell_looks_like_a_code(table_cell(table, first))))
			first = column;
	}
	return usable < COLUMNS ? usable : first;
}

/* A till may have the bare code in one column, and the whole one in another. */
static void look_for_addon(const struct table *table, struct row_codes *codes)
{
	for (enum column column = codes->column + 1; column < CODE_COLUMNS; column++) {
		const char *text = table_cell(table, column);
		struct row_codes other;

		if (!text || strlen(text) <= strlen(codes->text))
			continue;
		read_code_cell(text, column, &other);
		if (other.count && *other.codes->addon &&
		    strncmp(other.codes->gtin, codes->codes->gtin,
			    codes->codes->form == FORM_ISSN ? VARIANT_AT : GTIN_SIZE) == 0) {
			*codes = other;
			return;
		}
	}
}

bool table_codes(struct table *table, struct row_codes *codes)
{
	enum column chosen;

	codes->count = 0;
	codes->column = COLUMNS;
	codes->text = NULL;
	chosen = choose_code_column(table, codes);
	if (chosen == COLUMNS)
		return false;
	if (chosen != codes->column)
		read_code_cell(table_cell(table, chosen), chosen, codes);
	if (!codes->count)
		return false;
	for (enum column column = 0; column < chosen; column++) {
		const char *text = table_cell(table, column);
		struct row_codes skipped;

		if (!text || !cell_looks_like_a_code(text))
			continue;
		read_code_cell(text, column, &skipped);
		if (skipped.remedy)
			report_code(table, &skipped, &table->bad_cells);
	}
	if (codes->remedy)
		report_code(table, codes, &table->bad_cells);
	if (table->kind->wanted & COLUMN_BIT(COLUMN_ADDON) && !*codes->codes->addon)
		look_for_addon(table, codes);
	return true;
}

bool table_code_in(const struct table *table, enum column column, struct code *code)
{
	const char *text = table_cell(table, column);
	struct row_codes codes;

	if (!text)
		return false;
	read_code_cell(text, column, &codes);
	if (codes.count)
		*code = *codes.codes;
	return codes.count;
}

void table_refuse_codes(struct table *table, const struct row_codes *codes)
{
	static const char remedy[] = "add the ISSN or the barcode's digits, or remove the row";

	if (codes->text)
		report_code(table, codes, &table->bad_rows);
	else if (table_cell(table, COLUMN_SKU))
		table_bad_row(
			table, remedy,
			"the row has no code, and an article number this short is not taken for one");
	else if (table_cell(table, COLUMN_TITLE))
		table_bad_row(table, remedy, "the row has no code for " QUOTED,
			      table_cell(table, COLUMN_TITLE));
	else
		table_bad_row(table, remedy, "the row has no code");
}

bool table_addon(struct table *table, struct code *code)
{
	const char *text = table_cell(table, COLUMN_ADDON);
	char addon[ADDON_SIZE];

	if (!text)
		return true;
	if (!cell_addon(text, addon)) {
		table_bad_cell(table, "write its 2 or 5 digits", "the add-on cannot be " QUOTED,
			       text);
		return false;
	}
	if (!*code->addon)
		memcpy(code->addon, addon, sizeof(addon));
	if (text_number(addon, strlen(addon)) == text_number(code->addon, strlen(code->addon)))
		return true;
	table_bad_cell(table, "correct one of the two",
		       "the add-on is %s, but the barcode ends in %s", addon, code->addon);
	return false;
}

bool table_integer(struct table *table, enum column column, int min, int max, int *number)
{
	const char *text = table_cell(table, column);

	if (!text || text_integer(text, min, max, number))
		return text;
	table_bad_cell(table, "write a whole number, or leave it empty",
		       "%s " QUOTED " is no number from %d to %d", table_column_name(table, column),
		       text, min, max);
	return false;
}

void table_refuse_value(struct table *table, const char *what, const char *text,
			const char *expected)
{
	char remedy[256];

	snprintf(remedy, sizeof(remedy), "use %s, or leave it empty", expected);
	table_bad_cell(table, remedy, "unknown %s " QUOTED,
		       problem_words(&table->source.reporter, what), text);
}

void table_currency(struct table *table, char currency[CURRENCY_SIZE])
{
	const char *text = table_cell(table, COLUMN_CURRENCY);

	*currency = '\0';
	if (text && !cell_currency(text, currency))
		table_refuse_value(table, N_("currency"), text, "an ISO 4217 code such as EUR");
}

void table_refuse_price(struct table *table, enum column column, const char *flaw)
{
	table_bad_cell(table, "write it with no mark for thousands, as in 25000 or 29.90",
		       "%s " QUOTED ": %s", table_column_name(table, column),
		       table_cell(table, column), problem_words(&table->source.reporter, flaw));
}

void table_price(struct table *table, enum column column, char price[PRICE_SIZE],
		 char currency[CURRENCY_SIZE])
{
	if (!table_loose_price(table, column, price, currency))
		return;
	table_refuse_price(table, column, cell_price_ambiguous);
	*price = '\0';
}

bool table_loose_price(struct table *table, enum column column, char price[PRICE_SIZE],
		       char currency[CURRENCY_SIZE])
{
	const char *text = table_cell(table, column), *flaw;
	char beside[CURRENCY_SIZE], usual[CURRENCY_SIZE];

	*price = '\0';
	if (!text)
		return false;
	memcpy(usual, currency, sizeof(usual));
	if (!*usual)
		column_currency(table->header.names[table->header.at[column] - 1], usual);
	flaw = cell_price(text, usual, price, beside);
	if (flaw && flaw != cell_price_ambiguous) {
		table_refuse_price(table, column, flaw);
		*price = '\0';
	} else if (*beside && *currency && strcmp(beside, currency) != 0) {
		table_bad_cell(table, "correct one of the two",
			       "the %s is in %s, but the currency is %s",
			       table_column_name(table, column), beside, currency);
		*price = '\0';
	} else {
		memcpy(currency, *beside ? beside : usual, CURRENCY_SIZE);
	}
	return *price && flaw;
}
