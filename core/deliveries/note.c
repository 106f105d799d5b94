// SPDX-License-Identifier: MIT
#include "note.h"

#include <errno.h>

#include "core/common/event.h"
#include "core/common/input_file.h"
#include "core/common/key_map.h"
#include "core/common/money.h"
#include "core/common/text.h"
#include "core/table/values.h"

#define COPIES_MAX 999999
#define DATE_COLUMNS COLUMN_RANGE(COLUMN_ISSUE_START, COLUMN_DEADLINE)

static const struct table_kind note_kind = {
	.wanted = ALL_CODE_COLUMNS | COLUMN_BIT(COLUMN_TITLE) | COLUMN_BIT(COLUMN_PRICE) |
		  COLUMN_BIT(COLUMN_CURRENCY) | COLUMN_BIT(COLUMN_ADDON) |
		  COLUMN_RANGE(COLUMN_SUPPLIER, COLUMN_DISCOUNT),
	.example = "barcode,title,delivered,recall,deadline",
};

static bool read_barcode(struct table *table, struct delivery *delivery)
{
	struct row_codes codes;
	struct code *code = codes.codes;

	if (!table_codes(table, &codes)) {
		table_refuse_codes(table, &codes);
		return false;
	}
	/* Without its add-on the row would be about another issue. */
	if (!table_addon(table, code)) {
		table->bad_cells--;
		table->bad_rows++;
		return false;
	}
	if (!*code->addon && code->form == FORM_ISSN) {
		table_bad_row(table, "give the add-on, or the whole barcode",
			      "the ISSN " QUOTED " names no issue", codes.text);
		return false;
	}
	if (!*code->addon && identifier_kind(code->gtin) == KIND_PERIODICAL)
		table_bad_cell(
			table, "add it, if the cover has one",
			"barcode " QUOTED
			" has no add-on, so it fits only copies that are scanned without one",
			codes.text);
	delivery_set_code(delivery, code);
	return true;
}

/* As table_date(), for a day that cannot be before the day @earlier, of the column @before. */
static int read_day(struct table *table, enum column column, enum column before, int earlier)
{
	int day = table_date(table, column);

	if (day > 0 && day < earlier) {
		table_bad_cell(table, "correct one of the two",
			       "%s " QUOTED " is before %s " QUOTED, column_name(column),
			       table_cell(table, column), column_name(before),
			       table_cell(table, before));
		return -1;
	}
	return day;
}

static void read_days(struct table *table, struct delivery *delivery)
{
	int32_t *days[] = { &delivery->start, &delivery->end, &delivery->on_sale, &delivery->recall,
			    &delivery->deadline };

	delivery->start = table_date(table, COLUMN_ISSUE_START);
	delivery->end = read_day(table, COLUMN_ISSUE_END, COLUMN_ISSUE_START, delivery->start);
	delivery->on_sale = table_date(table, COLUMN_ON_SALE);
	delivery->recall = read_day(table, COLUMN_RECALL, COLUMN_ON_SALE, delivery->on_sale);
	delivery->deadline =
		delivery->recall > 0 ?
			read_day(table, COLUMN_DEADLINE, COLUMN_RECALL, delivery->recall) :
			read_day(table, COLUMN_DEADLINE, COLUMN_ON_SALE, delivery->on_sale);
	delivery->doubtful = delivery->recall < 0 || delivery->deadline < 0;
	for (size_t i = 0; i < ARRAY_SIZE(days); i++)
		*days[i] = *days[i] > 0 ? *days[i] : 0;
	delivery->since = delivery->on_sale	   ?:
				  delivery->start  ?:
				  delivery->recall ?:
						     delivery->deadline;
}

static int read_discount(struct table *table)
{
	const char *text = table_cell(table, COLUMN_DISCOUNT);
	char number[PRICE_SIZE];
	struct money percent = { 0 };
	size_t len, whole;

	if (!text)
		return DELIVERY_NONE;
	len = strspn(text, "0123456789.,");
	whole = text_digits(text, len);
	if (whole && len < sizeof(number) && !text[len + strspn(text + len, " %")] &&
	    (whole == len || text_digits(text + whole + 1, len - whole - 1) == len - whole - 1)) {
		text_copy(number, text, len);
		number[whole] = whole < len ? '.' : '\0';
		money_add(&percent, number, 1);
		percent = money_round(percent, MONEY_DISCOUNT_DECIMALS);
		/* A spreadsheet saves 25% as 0.25 once the format is lost. */
		if (percent.units >= 0 && percent.units <= MONEY_ALL_OFF &&
		    (!percent.units || percent.units >= MONEY_ALL_OFF / 100 || strchr(text, '%')))
			return (int)percent.units;
	}
	table_bad_cell(table, "write the per cent off, as in 25 or 0.5%",
		       "discount " QUOTED " is no clear percentage", text);
	return DELIVERY_NONE;
}

/* Adds the row's texts to the store's, and to its @hash. */
static int keep_texts(struct delivery_note *note, struct delivery *delivery,
		      const char *const *texts, uint64_t *hash)
{
	uint32_t *places[] = { &delivery->supplier, &delivery->title,	  &delivery->issue,
			       &delivery->price,    &delivery->net_price, &delivery->currency };
	struct buffer *pool = &note->rows->texts;

	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		const char *text = texts[i] ?: "";

		*hash = key_hash(*hash, text, strlen(text) + 1);
		*places[i] = *text ? pool->len : 0;
		if (*text && buffer_append_text(pool, text) < 0)
			return -ENOMEM;
	}
	return 0;
}

static int take_row(void *data, struct table *table)
{
	struct delivery delivery = { .copies = DELIVERY_NONE, .discount = DELIVERY_NONE };
	char price[PRICE_SIZE] = "", net_price[PRICE_SIZE] = "", currency[CURRENCY_SIZE] = "";
	const char *texts[] = { NULL,	 table_cell(table, COLUMN_TITLE), NULL, price, net_price,
				currency };
	struct delivery_note *note = data;
	uint64_t hash;

	if (!read_barcode(table, &delivery))
		return 0;
	if (!table_row_is_shifted(table)) {
		texts[0] = table_cell(table, COLUMN_SUPPLIER);
		texts[2] = table_cell(table, COLUMN_ISSUE);
		read_days(table, &delivery);
		table_integer(table, COLUMN_DELIVERED, 0, COPIES_MAX, &delivery.copies);
		table_currency(table, currency);
		table_price(table, COLUMN_PRICE, price, currency);
		table_price(table, COLUMN_NET_PRICE, net_price, currency);
		delivery.discount = *net_price ? DELIVERY_NONE : read_discount(table);
	}
	hash = key_hash(KEY_HASH_START, &delivery, offsetof(struct delivery, supplier));
	if (keep_texts(note, &delivery, texts, &hash) < 0)
		return -ENOMEM;
	note->digest += hash ^ hash >> 29;
	delivery.supplier_assumed = !delivery.supplier;
	delivery.supplier = delivery.supplier ?: note->supplier;
	delivery.file = note->file;
	delivery.line = table->row->line;
	return buffer_append(&note->rows->all, &delivery, sizeof(delivery));
}

/* The file's name without its ending is the supplier of the rows that name none. */
static int start_note(struct delivery_note *note, const char *path)
{
	const char *name = basename(path), *dot = strrchr(name, '.');
	struct buffer *texts;

	note->rows = deliveries_new();
	if (!note->rows)
		return -ENOMEM;
	texts = &note->rows->texts;
	note->file = texts->len;
	note->supplier = texts->len + strlen(path) + 1;
	return buffer_append_text(texts, path) ?:
		       buffer_append(texts, name, dot > name ? (size_t)(dot - name) : strlen(name)) ?:
		       buffer_append_text(texts, "");
}

void delivery_note_read(struct delivery_note *note, const struct table_source *source)
{
	struct table table;

	*note = (struct delivery_note){ 0 };
	if (start_note(note, source->reporter.path) < 0) {
		note->result = problem_errno(&source->reporter, -ENOMEM);
		return;
	}
	note->result = table_open(&table, &note_kind, source, input_file_open(&source->reporter)) ?:
			       table_survey_dates(&table, DATE_COLUMNS)				  ?:
			       table_read(&table, take_row, note);
	if (note->result == 0) {
		event_put(note->rows->layout, "file", source->reporter.path);
		table_describe(&table, note->rows->layout);
		if (event_finish(note->rows->layout) < 0)
			note->result = problem_errno(&source->reporter, -ENOMEM);
	}
	note->bad_rows = table.bad_rows;
	note->bad_cells = table.bad_cells;
	table_close(&table);
	buffer_trim(&note->rows->all);
	buffer_trim(&note->rows->texts);
}

uint32_t delivery_note_append(const struct delivery_note *note, struct pubscan_deliveries *to)
{
	const struct pubscan_deliveries *rows = note->rows;
	uint32_t shift = to->texts.len;

	if (buffer_append(&to->texts, rows->texts.bytes, rows->texts.len) < 0)
		return 0;
	for (size_t i = 0; i < deliveries_count(rows); i++) {
		struct delivery row = *deliveries_at(rows, i);
		uint32_t *texts[] = { &row.supplier,  &row.title,    &row.issue, &row.price,
				      &row.net_price, &row.currency, &row.file };

		for (size_t at = 0; at < ARRAY_SIZE(texts); at++)
			*texts[at] += *texts[at] ? shift : 0;
		if (buffer_append(&to->all, &row, sizeof(row)) < 0)
			return 0;
	}
	return note->file + shift;
}
