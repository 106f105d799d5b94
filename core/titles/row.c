// SPDX-License-Identifier: MIT
#include "row.h"

#include <errno.h>

#include "core/common/date_text.h"
#include "core/common/text.h"
#include "core/issue/frequency.h"
#include "core/table/values.h"

#define DAYS_MAX 3660
#define RATE_MAX 999

/* Under their own names, these do not go into `extra`. Others did once, and programs rely on it. */
#define NOT_EXTRA \
	(COLUMN_RANGE(COLUMN_CODE, COLUMN_ISSN) | COLUMN_RANGE(COLUMN_VARIANT, COLUMN_CURRENCY))

struct row {
	struct table *table;
	struct title title;
	struct row_codes codes;
	bool variant_used;
	/* A formula or a merged cell was bad, and has been emptied. */
	bool has_lost_cell;
	char addon2[ADDON_SIZE];
	char addon5[ADDON_SIZE];
	char price[PRICE_SIZE];
	char currency[CURRENCY_SIZE];
};

static void report_addon(struct row *row)
{
	if (*row->codes.codes[0].addon)
		table_bad_cell(
			row->table, "remove the add-on",
			"code " QUOTED
			" ends in an add-on, which changes with each issue; the row is used for them all",
			row->codes.text);
}

/* Beside other codes, a column of this name is somebody's own. */
static void read_variant(struct row *row)
{
	struct code *code = row->codes.codes;
	const char *text = code->form == FORM_ISSN ? table_cell(row->table, COLUMN_VARIANT) : NULL;
	int variant;

	if (!text)
		return;
	if (!text_integer(text, 0, 99, &variant)) {
		table_refuse_value(row->table, "variant", text, "digits 11 and 12 of the barcode");
		return;
	}
	for (; code < row->codes.codes + row->codes.count; code++) {
		if (code->form == FORM_ISSN) {
			text_put_number(code->gtin + VARIANT_AT, 2, variant);
			identifier_add_check_digit(code->gtin);
			code->form = FORM_GTIN;
		}
	}
	row->variant_used = true;
}

static enum periodicity read_words(struct table *table, enum column column)
{
	const char *text = table_cell(table, column);
	enum periodicity periodicity = text ? frequency_parse(text) : PERIODICITY_UNKNOWN;

	if (!text || periodicity)
		return periodicity;
	/* In Koha's own tables this is a row number, and its three columns say the rest. */
	if (table->header.at[COLUMN_UNIT] && text_digits(text, strlen(text)) == strlen(text))
		return PERIODICITY_UNKNOWN;
	if (!text[1] && !text_is_digit(*text))
		table_bad_cell(
			table,
			"write it out, or for MARC 21 letters name the column marc_frequency",
			"unknown periodicity " QUOTED
			": MARC and ONIX use the same letters differently",
			text);
	else
		table_refuse_value(table, "periodicity", text, periodicity_expected);
	return PERIODICITY_UNKNOWN;
}

static enum periodicity read_marc(struct table *table)
{
	const char *text = table_cell(table, COLUMN_MARC_FREQUENCY);
	enum periodicity periodicity = text ? frequency_from_marc(text) : PERIODICITY_UNKNOWN;

	/* These say that it is unknown or not coded. */
	if (text && !periodicity && (text[1] || !strchr("uUxXzZ#|", *text)))
		table_refuse_value(table, "MARC frequency", text,
				   "a letter such as d, w, e, m, b, q, f or a");
	return periodicity;
}

static enum periodicity read_koha(struct table *table)
{
	const char *unit = table_cell(table, COLUMN_UNIT);
	const char *units_text = table_cell(table, COLUMN_UNITS_PER_ISSUE) ?: "1";
	const char *issues_text = table_cell(table, COLUMN_ISSUES_PER_UNIT) ?: "1";
	enum periodicity periodicity = PERIODICITY_UNKNOWN;
	int units, issues;

	/* Koha gives no unit to an irregular periodical, nor to one whose frequency is unknown. */
	if (!unit || strcmp(unit, "NULL") == 0)
		return periodicity;
	if (text_integer(units_text, 1, RATE_MAX, &units) &&
	    text_integer(issues_text, 1, RATE_MAX, &issues))
		periodicity = frequency_from_rate(issues, units, unit);
	if (!periodicity)
		table_bad_cell(table, "correct the three columns, or add a column periodicity",
			       "no add-on rule fits " QUOTED " issues in " QUOTED
			       " of the unit " QUOTED,
			       issues_text, units_text, unit);
	return periodicity;
}

/* The first column that has one counts, so a word can correct a library system's value. */
static enum periodicity read_periodicity(struct table *table)
{
	return read_words(table, COLUMN_PERIODICITY)	   ?:
		       read_words(table, COLUMN_FREQUENCY) ?:
		       read_marc(table)			   ?:
							     read_koha(table);
}

static enum kind read_kind(struct table *table)
{
	static const char *const spellings[] = {
		[KIND_BOOK] = "book",
		[KIND_MUSIC] = "music sheet-music score",
		[KIND_PERIODICAL] = "serial magazine newspaper journal periodical comic",
		[KIND_PRODUCT] = "product",
	};
	const char *text = table_cell(table, COLUMN_KIND);
	char word[TEXT_WORD_SIZE];

	if (!text)
		return KIND_NONE;
	for (size_t i = KIND_BOOK; i < ARRAY_SIZE(spellings); i++)
		if (text_word(text, word) && text_word_in(word, spellings[i]))
			return i;
	table_refuse_value(table, "kind", text, "book, music, serial or product");
	return KIND_NONE;
}

static void read_pattern(struct table *table, enum column column, char pattern[ADDON_SIZE])
{
	const char *text = table_cell(table, column);
	const char *flaw =
		text ? scheme_parse(text, column == COLUMN_ADDON2 ? 2 : 5, pattern) : NULL;

	if (!flaw)
		return;
	table_bad_cell(table,
		       column == COLUMN_ADDON2 ? "write a pattern such as WW, MM, NN, 0Q or YQ" :
						 "write a pattern such as YYDDD, YYWWE or NNNxx",
		       "%s " QUOTED ": %s", column_name(column), text, flaw);
	*pattern = '\0';
}

static void read_rules(struct row *row)
{
	struct table *table = row->table;
	const char *profile = table_cell(table, COLUMN_PROFILE);
	struct title *title = &row->title;

	title->periodicity = read_periodicity(table);
	title->kind = read_kind(table);
	title->profile = profile ? profile_find(profile) : NULL;
	if (profile && !title->profile)
		table_refuse_value(table, "profile", profile, profile_expected);
	read_pattern(table, COLUMN_ADDON2, row->addon2);
	read_pattern(table, COLUMN_ADDON5, row->addon5);
}

/* Whether a cell that says what the price is for was bad. It must not hide another list's then. */
static bool is_price_adrift(const struct row *row)
{
	const struct table *table = row->table;

	if (row->has_lost_cell)
		return table->header.at[COLUMN_WEEKDAY] || table->header.at[COLUMN_CURRENCY] ||
		       table->header.at[COLUMN_VARIANT];
	return (table_cell(table, COLUMN_WEEKDAY) && !row->title.weekday) ||
	       (table_cell(table, COLUMN_CURRENCY) && !*row->currency) ||
	       (table_cell(table, COLUMN_VARIANT) && row->codes.codes->form == FORM_ISSN);
}

static void read_numbers(struct row *row)
{
	struct table *table = row->table;
	const char *weekday = table_cell(table, COLUMN_WEEKDAY);
	struct title *title = &row->title;

	title->weekday = weekday ? date_text_weekday(weekday) : 0;
	if (weekday && !title->weekday)
		table_refuse_value(table, "weekday", weekday, date_text_weekdays_expected);
	table_integer(table, COLUMN_LEAD_DAYS, 0, DAYS_MAX, &title->lead);
	title->has_off_sale_days = table_integer(table, COLUMN_OFF_SALE_DAYS, -DAYS_MAX, DAYS_MAX,
						 &title->off_sale_days);
	table_currency(table, row->currency);
	if (!table->source.is_one_of_several || !is_price_adrift(row))
		table_price(table, COLUMN_PRICE, row->price, row->currency);
}

/* Empties the cells that do not go into `extra`. */
static void leave_extra(const struct row *row)
{
	const struct table *table = row->table;

	for (enum column column = 0; column < COLUMNS; column++) {
		bool used = column < CODE_COLUMNS ? column == row->codes.column :
						    column != COLUMN_VARIANT || row->variant_used;
		const char *text = table_cell(table, column);

		if (text && used && NOT_EXTRA & COLUMN_BIT(column) &&
		    table->header.rank[column] == RANK_OWN)
			table->row->cells[table->header.at[column] - 1] += strlen(text);
	}
}

static int add_row(struct title_list *list, struct row *row, bool shifted)
{
	static const char remedy[] =
		"remove one row, or give each variant its 13-digit code; the earlier row is used";
	struct table *table = row->table;
	struct title_row added = {
		.title = row->title,
		.codes = row->codes.codes,
		.n_codes = row->codes.count,
		.extra = (const char *const *)table->row->cells,
		.n_extra = shifted ? 0 : table->row->count,
		.line = table->row->line,
	};
	unsigned long other;
	int r;

	leave_extra(row);
	r = title_list_add(list, &added, &other);
	if (other) {
		++*(r == -EEXIST ? &table->bad_rows : &table->bad_cells);
		problem_report(&table->source.reporter, added.line, remedy,
			       "code " QUOTED " is on line %lu too, with conflicting values",
			       row->codes.text, other);
	}
	return r == -EEXIST ? 0 : r;
}

int row_take(void *list, struct table *table)
{
	struct row row = { .table = table,
			   .title = TITLE_BLANK,
			   .has_lost_cell = table->bad_cells > table->bad_cells_above };
	bool shifted;

	if (!table_codes(table, &row.codes)) {
		table_refuse_codes(table, &row.codes);
		return 0;
	}
	shifted = table_row_is_shifted(table);
	report_addon(&row);
	read_variant(&row);
	row.title.name = table_cell(table, COLUMN_TITLE);
	row.title.publisher = shifted ? NULL : table_cell(table, COLUMN_PUBLISHER);
	row.title.addon2 = row.addon2;
	row.title.addon5 = row.addon5;
	row.title.price = row.price;
	row.title.currency = row.currency;
	read_rules(&row);
	if (!shifted)
		read_numbers(&row);
	return add_row(list, &row, shifted);
}
