// SPDX-License-Identifier: MIT
#include "row.h"

#include <errno.h>
#include <stdio.h>

#include "core/common/calendar.h"
#include "core/common/text.h"
#include "core/table/cell.h"

#define CODES_MAX 32
#define DAYS_MAX 3660
#define RATE_MAX 999

struct row {
	const struct header *header;
	const struct table_row *cells;
	const struct reporter *reporter;
	bool bad;

	struct title title;
	const char *code_text;
	struct code codes[CODES_MAX];
	size_t n_codes;
	char addon5[ADDON_SIZE];
	char price[PRICE_SIZE];
	char currency[CURRENCY_SIZE];
};

#define reject_row(row, ...) \
	((row)->bad = true, problem_report((row)->reporter, (row)->cells->line, __VA_ARGS__))

/* NULL if the cell is empty or missing. */
static const char *peek_cell(const struct row *row, enum column column)
{
	size_t at = row->header->at[column];

	return at && at <= row->cells->count && *row->cells->cells[at - 1] ?
		       row->cells->cells[at - 1] :
		       NULL;
}

/* Also empties the cell, so that what is left at the end is `extra`. */
static const char *take_cell(struct row *row, enum column column)
{
	const char *text = peek_cell(row, column);

	if (text)
		row->cells->cells[row->header->at[column] - 1] += strlen(text);
	return text;
}

static void refuse_value(struct row *row, const char *what, const char *text, const char *expected)
{
	char remedy[256];

	snprintf(remedy, sizeof(remedy), "use %s, or leave it empty", expected);
	reject_row(row, remedy, "unknown %s " QUOTED, what, text);
}

static unsigned int forms_in(enum column column)
{
	if (column == COLUMN_CODE)
		return FORMS_ALL;
	if (column == COLUMN_ISSN)
		return FORM_ISSN;
	return column >= COLUMN_ISBN13 && column <= COLUMN_ISBN10 ? FORM_ISBN10 : FORM_GTIN;
}

static void add_code(struct row *row, const char *text, size_t len, enum column column)
{
	struct possible_codes possible = { 0 };
	const char *remedy = cell_code(text, len, forms_in(column), &possible);

	if (remedy) {
		reject_row(row, remedy, "code '%.*s': %s", len < 80 ? (int)len : 80, text,
			   possible.error);
	} else if (row->n_codes + possible.count > CODES_MAX) {
		reject_row(row, "split it into several rows", "the row has too many codes");
	} else {
		memcpy(row->codes + row->n_codes, possible.codes,
		       possible.count * sizeof(*row->codes));
		row->n_codes += possible.count;
	}
}

static void read_codes(struct row *row)
{
	for (int column = 0; column < CODE_COLUMNS; column++) {
		const char *text = row->code_text = take_cell(row, column);

		if (!text)
			continue;
		/* Koha joins a record's ISBNs like this. */
		do {
			size_t len = strcspn(text, "|");

			add_code(row, text, len, column);
			text += len + strspn(text + len, "| ");
		} while (*text && !row->bad);
		return;
	}
	reject_row(row, "add the ISSN or the barcode's digits, or remove the row",
		   "the row has no code");
}

/* Beside other codes, a column of this name is somebody's own. */
static void read_variant(struct row *row)
{
	struct code *code = row->codes;
	const char *text =
		row->n_codes && code->form == FORM_ISSN ? take_cell(row, COLUMN_VARIANT) : NULL;
	int variant;

	if (!text)
		return;
	if (!text_integer(text, 0, 99, &variant)) {
		refuse_value(row, "variant", text, "digits 11 and 12 of the barcode");
		return;
	}
	for (; code < row->codes + row->n_codes; code++) {
		if (code->form == FORM_ISSN) {
			text_put_number(code->gtin + VARIANT_AT, 2, variant);
			identifier_add_check_digit(code->gtin);
			code->form = FORM_GTIN;
		}
	}
}

static enum periodicity read_words(struct row *row, enum column column)
{
	const char *text = take_cell(row, column);
	enum periodicity periodicity = text ? periodicity_parse(text) : PERIODICITY_UNKNOWN;

	if (!text || periodicity)
		return periodicity;
	/* In Koha's own tables this is a row number, and its three columns say the rest. */
	if (row->header->at[COLUMN_UNIT] && text_digits(text, strlen(text)) == strlen(text))
		return PERIODICITY_UNKNOWN;
	if (!text[1] && !text_is_digit(*text))
		reject_row(row,
			   "write it out, or for MARC 21 letters name the column marc_frequency",
			   "unknown periodicity " QUOTED
			   ": MARC and ONIX use the same letters differently",
			   text);
	else
		refuse_value(row, "periodicity", text, periodicity_expected);
	return PERIODICITY_UNKNOWN;
}

static enum periodicity read_marc(struct row *row)
{
	const char *text = take_cell(row, COLUMN_MARC_FREQUENCY);
	enum periodicity periodicity = text ? periodicity_from_marc(text) : PERIODICITY_UNKNOWN;

	/* These say that it is unknown, irregular or not coded. */
	if (text && !periodicity && !row->title.periodicity &&
	    (text[1] || !strchr("uUxXzZ#|", *text)))
		reject_row(row,
			   "use d, w, e, m, b, q, f or a, or put numbered in a periodicity column",
			   "no add-on rule fits the MARC frequency " QUOTED, text);
	return periodicity;
}

static enum periodicity read_koha(struct row *row)
{
	const char *unit = take_cell(row, COLUMN_UNIT);
	const char *units_text = take_cell(row, COLUMN_UNITS_PER_ISSUE) ?: "1";
	const char *issues_text = take_cell(row, COLUMN_ISSUES_PER_UNIT) ?: "1";
	enum periodicity periodicity = PERIODICITY_UNKNOWN;
	int units, issues;

	/* Koha's irregular periodicals have no unit. */
	if (!unit || strcmp(unit, "NULL") == 0)
		return periodicity;
	if (text_integer(units_text, 1, RATE_MAX, &units) &&
	    text_integer(issues_text, 1, RATE_MAX, &issues))
		periodicity = periodicity_from_rate(issues, units, unit);
	if (!periodicity && !row->title.periodicity)
		reject_row(
			row, "correct the three columns, or put numbered in a periodicity column",
			"no add-on rule fits " QUOTED " issues in " QUOTED " of the unit " QUOTED,
			issues_text, units_text, unit);
	return periodicity;
}

/* The first column that has one counts, so a word can correct a library system's value. */
static void read_periodicity(struct row *row)
{
	enum periodicity *periodicity = &row->title.periodicity, next;

	*periodicity = read_words(row, COLUMN_PERIODICITY);
	if (!*periodicity)
		*periodicity = read_words(row, COLUMN_FREQUENCY);
	next = read_marc(row);
	*periodicity = *periodicity ?: next;
	next = read_koha(row);
	*periodicity = *periodicity ?: next;
}

static void read_kind(struct row *row)
{
	static const char *const spellings[] = {
		[KIND_BOOK] = "book",
		[KIND_MUSIC] = "music sheet-music score",
		[KIND_PERIODICAL] = "serial magazine newspaper journal periodical comic",
		[KIND_PRODUCT] = "product",
	};
	const char *text = take_cell(row, COLUMN_KIND);
	char word[TEXT_WORD_SIZE];

	if (!text)
		return;
	for (size_t i = KIND_BOOK; i < ARRAY_SIZE(spellings); i++)
		if (text_word(text, word) && text_word_in(word, spellings[i]))
			row->title.kind = i;
	if (!row->title.kind)
		refuse_value(row, "kind", text, "book, music, serial or product");
}

/* False if the cell is empty. */
static bool read_days(struct row *row, enum column column, int min, int *days)
{
	const char *text = take_cell(row, column);

	if (text && !text_integer(text, min, DAYS_MAX, days))
		reject_row(row, "write a whole number of days, or leave it empty",
			   "%s " QUOTED " is no number from %d to %d",
			   column == COLUMN_LEAD_DAYS ? "lead_days" : "off_sale_days", text, min,
			   DAYS_MAX);
	return text;
}

static void read_schedule(struct row *row)
{
	const char *profile = take_cell(row, COLUMN_PROFILE),
		   *weekday = take_cell(row, COLUMN_WEEKDAY);
	const char *addon5 = take_cell(row, COLUMN_ADDON5);
	const char *flaw = addon5 ? scheme_parse(addon5, row->addon5) : NULL;
	struct title *title = &row->title;

	title->profile = profile ? profile_find(profile) : NULL;
	if (profile && !title->profile)
		refuse_value(row, "profile", profile, profile_expected);
	title->weekday = weekday ? calendar_parse_weekday(weekday) : 0;
	if (weekday && !title->weekday)
		refuse_value(row, "weekday", weekday, calendar_weekdays_expected);
	title->addon5 = row->addon5;
	if (flaw)
		reject_row(row, "write a pattern such as YYDDD, YYWWE or NNNxx",
			   "addon5 " QUOTED ": %s", addon5, flaw);
	read_days(row, COLUMN_LEAD_DAYS, 0, &title->lead);
	title->has_off_sale_days =
		read_days(row, COLUMN_OFF_SALE_DAYS, -DAYS_MAX, &title->off_sale_days);
}

static void read_price(struct row *row)
{
	const char *price = take_cell(row, COLUMN_PRICE),
		   *currency = take_cell(row, COLUMN_CURRENCY);
	char beside[CURRENCY_SIZE] = "";
	const char *flaw = price ? cell_price(price, row->price, beside) : NULL;

	if (flaw)
		reject_row(row, "write it with no mark for thousands, as in 25000 or 29.90",
			   "price " QUOTED ": %s", price, flaw);
	if (!currency)
		memcpy(row->currency, beside, sizeof(beside));
	else if (!cell_currency(currency, row->currency))
		refuse_value(row, "currency", currency, "an ISO 4217 code such as EUR");
	else if (*beside && strcmp(beside, row->currency) != 0)
		reject_row(row, "correct one of the two",
			   "the price is in %s, but the currency is %s", beside, row->currency);
	row->title.price = row->price;
	row->title.currency = row->currency;
}

/* The header again, as between pages or joined files, or a comment. */
static bool is_decoration(const struct row *row)
{
	const struct table_row *cells = row->cells;

	for (int column = 0; column < CODE_COLUMNS; column++) {
		const char *text = peek_cell(row, column);

		if (text)
			return !text_is_digit(*text) &&
			       ((*text == '#' && text == cells->cells[0]) ||
				header_column(text) == (enum column)column);
	}
	return *cells->cells[0] == '#' && cells->count == 1;
}

static int add_row(struct pubscan_titles *titles, struct row *row)
{
	struct title_row added = {
		.title = row->title,
		.codes = row->codes,
		.n_codes = row->n_codes,
		.extra = (const char *const *)row->cells->cells,
		.n_extra = row->cells->count,
		.line = row->cells->line,
	};
	unsigned long other;
	int r = titles_add(titles, &added, &other);

	if (r != -EEXIST)
		return r;
	reject_row(
		row,
		"remove one row, or give each variant its 13-digit code; the earlier row is used",
		"code " QUOTED " is on line %lu too, with conflicting values", row->code_text,
		other);
	return 0;
}

static void read_cells(struct row *row)
{
	read_codes(row);
	read_variant(row);
	row->title.name = take_cell(row, COLUMN_TITLE);
	row->title.publisher = take_cell(row, COLUMN_PUBLISHER);
	read_periodicity(row);
	read_kind(row);
	read_schedule(row);
	read_price(row);
}

int row_take(struct pubscan_titles *titles, const struct header *header,
	     const struct table_row *cells, const struct reporter *reporter)
{
	struct row row = { header, cells, reporter, .title = TITLE_BLANK };
	int r = 0;

	if (cells->open_quote)
		reject_row(&row, "close it; inside quotes, write a quote twice",
			   "a quote is not closed");
	else if (is_decoration(&row))
		return 0;
	else if (cells->count > header->count)
		reject_row(&row,
			   "put quotes around a value that holds the delimiter, or name the column",
			   "the row has %zu cells, and the header %zu", cells->count,
			   header->count);
	else
		read_cells(&row);
	if (!row.bad)
		r = add_row(titles, &row);
	if (row.bad)
		titles_count_rejected(titles);
	return r;
}
