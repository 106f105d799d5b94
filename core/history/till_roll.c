// SPDX-License-Identifier: MIT
#include "till_roll.h"

#include <stdio.h>
#include <stdlib.h>

#include "core/common/date_text.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "core/table/values.h"

#define DIGITS "0123456789"
#define EAN_DIGITS 13
/* A shorter number is a till's own. */
#define BARE_DIGITS_MIN 9

const struct table_kind till_roll_kind = {
	.wanted = ALL_CODE_COLUMNS | COLUMN_BIT(COLUMN_TITLE) |
		  COLUMN_RANGE(COLUMN_ADDON, COLUMN_STATUS),
	.required = COLUMN_BIT(COLUMN_DATE),
	.example = "date,barcode",
};

int till_roll_open(struct table *table, const struct table_source *source, int fd)
{
	return table_open(table, &till_roll_kind, source, fd)		  ?:
		       table_survey_dates(table, COLUMN_BIT(COLUMN_DATE)) ?:
		       table_survey_counts(table, COLUMN_QUANTITY);
}

/* Reports nothing. */
static int peek_day(const struct table *table)
{
	return date_text_in_order(date_text_read(table_cell(table, COLUMN_DATE) ?: ""),
				  table_date_order(table));
}

static int widen_days(void *data, struct table *table)
{
	int *days = data, day = peek_day(table);

	days[0] = day && (!days[0] || day < days[0]) ? day : days[0];
	days[1] = day > days[1] ? day : days[1];
	return 0;
}

int till_roll_find_days(struct table *table, int *first, int *last)
{
	int days[2] = { 0 }, r = table_survey(table, widen_days, days);

	*first = days[0];
	*last = days[1];
	return r;
}

/* Some tills drop the check digit, and pad what is left with zeros. */
static bool add_check_digit(const char *text, struct code *code)
{
	size_t len;

	text += strspn(text, "='\"0");
	len = strspn(text, DIGITS);
	if (len < BARE_DIGITS_MIN || len >= EAN_DIGITS || text[len + (text[len] == '"')])
		return false;
	*code = (struct code){ "000000000000", .form = FORM_GTIN };
	memcpy(code->gtin + EAN_DIGITS - 1 - len, text, len);
	identifier_add_check_digit(code->gtin);
	return true;
}

static bool is_wanted(const struct till_roll *roll, const struct table *table, struct code code)
{
	if (!*code.addon)
		cell_addon(table_cell(table, COLUMN_ADDON) ?: "", code.addon);
	return roll->wants(roll->data, &code);
}

/* Whether the row's code is wanted. A till's own code may stand before the one that is. */
static bool find_code(const struct till_roll *roll, struct table *table, struct row_codes *codes)
{
	struct code *code = codes->codes;

	if (table_codes(table, codes) && is_wanted(roll, table, *code))
		return true;
	for (enum column column = 0; column < CODE_COLUMNS; column++) {
		const char *text = table_cell(table, column);

		if (!text || strlen(text) <= FULL_CODE_LEN)
			continue;
		if ((column != codes->column && table_code_in(table, column, code) &&
		     is_wanted(roll, table, *code)) ||
		    (add_check_digit(text, code) && is_wanted(roll, table, *code)))
			return true;
	}
	return false;
}

static bool is_wanted_row(void *data, struct table *table)
{
	struct row_codes codes;

	return find_code(data, table, &codes);
}

/* A till sells much that has no barcode. Only a damaged periodical's is worth a word. */
static bool report_damaged_code(struct table *table, const struct row_codes *codes)
{
	const char *text = codes->count ? "" : codes->text ?: "";

	text += strspn(text, "='\"");
	if (!text_starts(text, "977") && !strcasestr(text, "e+"))
		return false;
	table_refuse_codes(table, codes);
	return true;
}

/* The wrong column may have been taken for the code, or a delimiter in a name has moved it. */
static bool report_stray_code(const struct till_roll *roll, struct table *table)
{
	for (size_t at = 1; at <= table->row->count; at++) {
		const char *text = table->row->cells[at - 1];
		enum column column;
		struct possible_codes found;

		if (strspn(text, DIGITS) < EAN_DIGITS - 1)
			continue;
		column = header_column(&table->header, at);
		found = (struct possible_codes){ 0 };
		if (column < CODE_COLUMNS ||
		    (column == COLUMNS && at <= table->header.count &&
		     *table->header.names[at - 1] && !table_is_spare(table, at)) ||
		    cell_code(text, strlen(text), FORM_GTIN, &found) ||
		    !roll->wants(roll->data, found.codes))
			continue;
		table_bad_row(table, "name its column with --columns code:NAME, or mend the row",
			      "the barcode " QUOTED " is not in the column of barcodes", text);
		return true;
	}
	return false;
}

/* False, having reported why, if it cannot be used. */
static bool read_sale(struct table *table, struct code *code, struct sale *sale)
{
	size_t bad_cells = table->bad_cells, at = table->header.at[COLUMN_QUANTITY];
	int refunded = 0;

	table_addon(table, code);
	if (!table_date(table, COLUMN_DATE))
		table_bad_row(table, "add it, or remove the row", "the sale has no date");
	table_count(table, COLUMN_QUANTITY, &sale->count);
	table_count(table, COLUMN_REFUNDED, &refunded);
	if (refunded && at && sale->count >= 0 &&
	    !words_mention(table->header.names[at - 1], "net"))
		sale->count =
			(table_cell(table, COLUMN_QUANTITY) ? sale->count : 0) - abs(refunded);
	return sale->day && table->bad_cells == bad_cells;
}

static int take_row(void *data, struct table *table)
{
	struct till_roll *roll = data;
	struct sale sale = { .title = table_cell(table, COLUMN_TITLE), peek_day(table), 1 };
	/* A cell that has been emptied may be the count. */
	bool has_lost_count = table->bad_cells > table->bad_cells_above &&
			      table->header.at[COLUMN_QUANTITY] &&
			      !table_cell(table, COLUMN_QUANTITY);
	enum status_meaning meaning = spare_columns_judge(&roll->spare, table);
	struct row_codes codes;

	roll->rows.all++;
	if (!find_code(roll, table, &codes)) {
		if (report_damaged_code(table, &codes) || report_stray_code(roll, table))
			roll->rows.unreadable++;
		else
			roll->rows.other_goods++;
	} else if (meaning == STATUS_CANCELLED) {
		roll->rows.cancelled++;
	} else if (!read_sale(table, codes.codes, &sale) || has_lost_count) {
		roll->rows.unreadable++;
	} else {
		sale.code = codes.codes;
		sale.count = meaning == STATUS_REFUND ? -abs(sale.count) : sale.count;
	}
	return roll->take(roll->data, &sale);
}

int till_roll_read(struct till_roll *roll, struct table *table)
{
	return spare_columns_survey(&roll->spare, table, is_wanted_row, roll) ?:
		       table_read(table, take_row, roll);
}

void till_roll_doubt(const struct till_roll *roll, const struct table *table,
		     char text[ROLL_DOUBT_SIZE])
{
	const struct status *unknown = spare_columns_unknown(&roll->spare);
	char *const *names = table->header.names;
	size_t at = roll->spare.count_at;

	*text = '\0';
	if (at)
		snprintf(
			text, ROLL_DOUBT_SIZE,
			"each row was taken as one copy; if the column " QUOTED
			" has the copies, give --columns 'quantity:%.80s', or else 'nothing:%.80s'",
			names[at - 1], names[at - 1], names[at - 1]);
	else if (unknown)
		snprintf(text, ROLL_DOUBT_SIZE,
			 "rows with '%s' under " QUOTED " were taken as sales; give --statuses "
			 "'sale:%s', 'cancelled:%s' or 'refund:%s'",
			 unknown->value, names[unknown->at - 1], unknown->value, unknown->value,
			 unknown->value);
}
