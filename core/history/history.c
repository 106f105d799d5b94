// SPDX-License-Identifier: MIT
#include "history.h"

#include <errno.h>

#include "core/common/date_text.h"
#include "core/common/text.h"
#include "core/table/values.h"

static const struct table_kind sales_history = {
	.wanted = ALL_CODE_COLUMNS | COLUMN_BIT(COLUMN_TITLE) |
		  COLUMN_RANGE(COLUMN_ADDON, COLUMN_QUANTITY),
	.required = COLUMN_BIT(COLUMN_DATE),
	.example = "date,barcode",
};

int history_add(struct history *history, const char *gtin, const char *addon, int day, int count,
		const char *name)
{
	struct seen_title *title;

	history->rows++;
	history->no_addon += !*addon && sightings_can_take(gtin, "01") && profile_stem_len(gtin);
	if (count <= 0 || !sightings_can_take(gtin, addon))
		return 0;
	title = sightings_add(&history->sightings, gtin, addon, day, count);
	if (!title)
		return -ENOMEM;
	history->sales++;
	if (history->keep_names && name && *name && !title->note)
		title->note = strdup(name);
	return 0;
}

/* A till sells much that has no barcode. Only a damaged periodical's is worth a word. */
static bool is_worth_reporting(const char *cell)
{
	cell += strspn(cell, "='\"");
	return text_starts(cell, "977") || strstr(cell, "E+") || strstr(cell, "e+");
}

static bool read_code(struct table *table, struct row_codes *codes)
{
	if (table_codes(table, codes))
		return true;
	if (codes->text && is_worth_reporting(codes->text))
		table_refuse_codes(table, codes);
	return false;
}

/* Returns the day, or less than 1 having reported why. */
static int read_sale(struct table *table, int *count)
{
	int day = table_date(table, COLUMN_DATE);

	if (!day)
		table_bad_row(table, "add it, or remove the row", "the sale has no date");
	table_count(table, COLUMN_QUANTITY, 999999, count);
	return day;
}

static int take_sale(void *data, struct table *table)
{
	struct history *history = data;
	struct row_codes codes;
	struct code *code = codes.codes;
	int day = 0, count = 1;

	if (!read_code(table, &codes)) {
		history->rows++;
		return 0;
	}
	/* A refund has a negative quantity, and is of an old copy. */
	if (table_addon(table, code) && sightings_can_take(code->gtin, code->addon))
		day = read_sale(table, &count);
	return history_add(history, code->gtin, code->addon, day, day > 0 ? count : 0,
			   table_cell(table, COLUMN_TITLE));
}

static int take_roll_row(void *data, struct table *table)
{
	struct till_roll *roll = data;
	struct row_codes codes;
	size_t bad_cells = table->bad_cells;
	int day, count = 1;

	if (!read_code(table, &codes) || !roll->wants(roll->data, codes.codes)) {
		struct date_reading reading = date_text_read(table_cell(table, COLUMN_DATE) ?: "");

		day = table_date_order(table) == DATE_MONTH_FIRST ? reading.month_first :
								    reading.day_first;
		return day > 0 && (table_date_order(table) ||
				   reading.day_first == reading.month_first) ?
			       roll->take(roll->data, NULL, day, 0) :
			       0;
	}
	table_addon(table, codes.codes);
	day = read_sale(table, &count);
	return day > 0 && table->bad_cells == bad_cells ?
		       roll->take(roll->data, codes.codes, day, count) :
		       0;
}

static int read_rows(const struct table_source *source, int fd,
		     int (*take)(void *data, struct table *table), void *data, size_t *bad)
{
	struct table table;
	int r = table_open(&table, &sales_history, source, fd)		    ?:
			table_survey_dates(&table, COLUMN_BIT(COLUMN_DATE)) ?:
			table_read(&table, take, data);

	*bad += table.bad_rows + table.bad_cells;
	table_close(&table);
	return r;
}

int history_read(struct history *history, const struct table_source *source, int fd)
{
	return read_rows(source, fd, take_sale, history, &history->bad);
}

int history_read_roll(struct till_roll *roll, const struct table_source *source, int fd)
{
	return read_rows(source, fd, take_roll_row, roll, &roll->bad);
}
