// SPDX-License-Identifier: MIT
#include "note.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/common/date_text.h"
#include "core/common/event.h"
#include "core/common/input_file.h"
#include "core/common/key_map.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "doubts.h"
#include "suppliers.h"
#include "totals.h"
#include "ids.h"

#define COPIES_MAX 999999
#define DATE_COLUMNS COLUMN_RANGE(COLUMN_ISSUE_START, COLUMN_DEADLINE)

static const struct table_kind note_kind = {
	.wanted = ALL_CODE_COLUMNS | COLUMN_BIT(COLUMN_TITLE) | COLUMN_BIT(COLUMN_PRICE) |
		  COLUMN_BIT(COLUMN_CURRENCY) | COLUMN_BIT(COLUMN_ADDON) | COLUMN_BIT(COLUMN_DATE) |
		  COLUMN_RANGE(COLUMN_SUPPLIER, COLUMN_NOTE_FORMAT),
	.example = "barcode,title,delivered,recall,deadline",
};

/**
 * struct reading - one note being read
 * @told: the shop's answers, of which a note that is only dropped into the folder has none
 * @kind: by those, or else by its heading
 * @section: what the last caption between its rows has called them
 * @deadline: from heading_deadline()
 * @changes_another: it is called a correction, or is a credit note that no one has explained
 * @heading_names_supplier: other than the file's name does
 */
struct reading {
	struct delivery_note *note;
	struct note_interview *told;
	bool is_dropped, heading_names_supplier, heading_has_date, changes_another;
	enum note_kind kind, section;
	int deadline;
	struct note_sums sums;
};

static void take_addon_from_issue(struct table *table, struct code *code)
{
	const char *issue = table_cell(table, COLUMN_ISSUE) ?: "";
	size_t len = strlen(issue);

	if (!*code->addon && identifier_kind(code->gtin) == KIND_PERIODICAL &&
	    (len <= 2 || len == 5) && text_digits(issue, len) == len)
		cell_addon(issue, code->addon);
}

static bool read_barcode(const struct reading *reading, struct table *table,
			 struct row_codes *codes, struct delivery *delivery)
{
	struct code *code = codes->codes;

	if (reading->told->layout.addon_in_issue)
		take_addon_from_issue(table, code);
	/* Without its add-on the row would be about another issue. */
	if (!table_addon(table, code)) {
		table->bad_cells--;
		table->bad_rows++;
		return false;
	}
	if (!*code->addon && code->form == FORM_ISSN) {
		table_bad_row(table, "give the add-on, or the whole barcode",
			      "the ISSN " QUOTED " names no issue", codes->text);
		return false;
	}
	if (!*code->addon && identifier_kind(code->gtin) == KIND_PERIODICAL &&
	    !table->header.at[COLUMN_NOTE_FORMAT])
		table_bad_cell(
			table, "add it, if the cover has one",
			"barcode " QUOTED
			" has no add-on, so it fits only copies that are scanned without one",
			codes->text);
	delivery_set_code(delivery, code);
	return true;
}

/* As table_date(), for a day that cannot be before the day @earlier, of the column @before. */
static int read_day(struct table *table, enum column column, enum column before, int earlier)
{
	int day = table_date(table, column);

	if (day > 0 && day < earlier) {
		table_bad_cell(table, "correct one of the two",
			       "%s " QUOTED " is before %s " QUOTED,
			       table_column_name(table, column), table_cell(table, column),
			       table_column_name(table, before), table_cell(table, before));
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
}

/* Gives a row the day that the shop has named, if it lacks the one that it needs. */
static void complete_days(struct reading *reading, struct delivery *row, enum note_kind kind)
{
	bool has_day = row->on_sale || row->start || row->recall || row->deadline;
	int32_t *day = kind == NOTE_KIND_RECALL ? &row->recall : &row->on_sale;

	if (kind == NOTE_KIND_RECALL ? !row->recall && !row->doubtful : !has_day) {
		reading->told->rows_without_day++;
		row->doubts |= reading->heading_has_date ? DOUBT_HEADING : 0;
	}
	if (kind && !*day && !row->doubtful) {
		*day = reading->told->day;
		reading->told->rows_taking_day++;
	}
	if (kind == NOTE_KIND_RECALL || (!kind && !row->on_sale && (row->recall || row->deadline)))
		row->flags |= ROW_RECALLS;
	if (reading->deadline && !row->deadline && !row->doubtful) {
		reading->told->rows_taking_deadline++;
		reading->told->lacks_deadline = reading->deadline == HEADING_NO_DAY;
		if (reading->deadline >= (row->recall ?: row->on_sale))
			row->deadline = reading->deadline;
		else
			row->doubts |= DOUBT_UNREADABLE;
	}
	row->since = row->on_sale ?: row->start ?: row->recall ?: row->deadline;
	if (row->since > reading->note->last_day)
		reading->note->last_day = row->since;
	if (row->since && (!reading->note->first_day || row->since < reading->note->first_day))
		reading->note->first_day = row->since;
}

/* Returns the row's kind. */
static enum note_kind read_marks(const struct reading *reading, struct table *table,
				 struct delivery *row)
{
	const struct note_layout *layout = &reading->told->layout;
	size_t at = layout->supplement_at;

	row->flags |=
		table_cell(table, COLUMN_NOTE_FORMAT) || !reading->is_dropped ? ROW_CHECKED : 0;
	row->flags |= reading->changes_another ? ROW_CORRECTS : 0;
	row->flags |= layout->day_is_guessed ? ROW_DAY_GUESSED : 0;
	row->flags |= at && at <= table->row->count && *table->row->cells[at - 1] ?
			      ROW_NAMES_SUPPLEMENT :
			      0;
	/* A file that is added gets its ids then. */
	if (reading->is_dropped && (row->id = id_parse(table_cell(table, COLUMN_LINE_ID)))) {
		row->flags |= ROW_HAS_ID;
		row->issue_id = id_parse(table_cell(table, COLUMN_ISSUE_ID));
	}
	row->doubts |= doubts_read(table_cell(table, COLUMN_DOUBT) ?: "");
	/* Whichever the only price is, the credit is the same. */
	if (layout->unclear < COLUMNS && layout->unclear != COLUMN_PRICE &&
	    table_cell(table, layout->unclear))
		row->doubts |= DOUBT_COLUMN;
	return note_kind_parse(table_cell(table, COLUMN_NOTE_KIND) ?: "") ?:
		       reading->section					  ?:
									    reading->kind;
}

static void read_figures(struct reading *reading, struct table *table, struct delivery *row,
			 struct prices *prices)
{
	int copies = 0;
	bool has_copies = table_count(table, COLUMN_DELIVERED, COPIES_MAX, &copies);

	row->copies = has_copies ? abs(copies) : DELIVERY_NONE;
	row->flags |= copies < 0 || reading->told->takes_off ? ROW_TAKES_OFF : 0;
	prices_read(table, prices, reading->told->currency);
	row->doubts |= prices_settle(table, prices, abs(copies));
	reading->told->lacks_currency |= prices->is_unclear && !*prices->currency;
	reading->told->rows_taking_currency += prices->takes_usual;
	row->discount = prices->discount;
	totals_add_row(&reading->sums, table, has_copies ? &copies : NULL, &prices->total);
}

/* A plain note has a ' before what a spreadsheet would take for a formula. */
static const char *read_text(const struct table *table, enum column column)
{
	const char *text = table_cell(table, column);

	return text && *text == '\'' && table->header.at[COLUMN_NOTE_FORMAT] ? text + 1 : text;
}

/* Adds the row and its @texts to the note, and to its digest. */
static int keep_row(struct delivery_note *note, struct delivery *row, const char *const *texts)
{
	uint32_t *places[] = DELIVERY_TEXTS(row);
	uint64_t hash = key_hash(KEY_HASH_START + (row->flags & (ROW_RECALLS | ROW_TAKES_OFF)), row,
				 offsetof(struct delivery, supplier));
	struct buffer *pool = &note->rows->texts;

	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		const char *text = texts[i] ?: "";

		hash = key_hash(hash, text, strlen(text) + 1);
		*places[i] = *text ? pool->len : 0;
		if (*text && buffer_append_text(pool, text) < 0)
			return -ENOMEM;
	}
	note->digest += hash ^ hash >> 29;
	row->flags |= row->supplier ? 0 : ROW_SUPPLIER_ASSUMED;
	row->supplier = row->supplier ?: note->supplier;
	row->file = note->file;
	if (!row->id)
		row->id = id_of_row(row, deliveries_text(note->rows, row->supplier));
	return buffer_append(&note->rows->all, row, sizeof(*row));
}

/* Returns the supplier that the row or the shop names, or NULL, and goes by its order of dates. */
static const char *read_supplier(struct reading *reading, struct table *table, struct delivery *row)
{
	const char *supplier = read_text(table, COLUMN_SUPPLIER);
	unsigned int dates = 0;
	char own[SUPPLIER_SIZE];

	reading->told->rows_without_supplier += !supplier;
	supplier = supplier ?: reading->told->supplier;
	row->doubts |= !supplier && reading->heading_names_supplier ? DOUBT_HEADING : 0;
	if (!suppliers_find(table->source.suppliers,
			    supplier ?:
				       deliveries_text(reading->note->rows, reading->note->supplier),
			    own, &dates))
		dates = 0;
	table->given_order = table->source.dates_win ? table->source.dates :
			     dates		     ?:
						       table->source.dates;
	return supplier;
}

static int read_row(struct reading *reading, struct table *table, struct delivery *row)
{
	size_t bad_cells = table->bad_cells;
	struct prices prices = { 0 };
	bool is_shifted = table_row_is_shifted(table);
	const char *supplier =
		is_shifted ? reading->told->supplier : read_supplier(reading, table, row);

	if (!is_shifted) {
		read_days(table, row);
		read_figures(reading, table, row, &prices);
	}
	if (table->bad_cells - bad_cells > !!(row->doubts & DOUBT_ARITHMETIC))
		row->doubts |= DOUBT_UNREADABLE;
	complete_days(reading, row, read_marks(reading, table, row));
	return keep_row(reading->note, row,
			(const char *[]){ supplier, read_text(table, COLUMN_TITLE),
					  is_shifted ? NULL : read_text(table, COLUMN_ISSUE),
					  prices.cover.text, prices.net.text, prices.currency,
					  is_shifted ? NULL : read_text(table, COLUMN_ARTICLE) });
}

/* A delivery note may go on with what is to be returned. */
static void read_caption(struct reading *reading, const struct table_row *row)
{
	for (size_t i = 0; i < row->count && reading->sums.all.rows; i++)
		if (heading_kind(row->cells[i]))
			reading->section = heading_kind(row->cells[i]) == NOTE_KIND_RECALL ?
						   NOTE_KIND_RECALL :
						   0;
}

static int take_row(void *data, struct table *table)
{
	struct delivery row = { .copies = DELIVERY_NONE,
				.discount = DELIVERY_NONE,
				.doubts = table->bad_cells > table->bad_cells_above ?
						  DOUBT_UNREADABLE :
						  0,
				.line = table->row->line };
	const char *format = table_cell(table, COLUMN_NOTE_FORMAT);
	struct reading *reading = data;
	struct row_codes codes;
	int copies = 0;

	if (format && !text_word_in(format, "1 " PLAIN_NOTE_FORMAT)) {
		table_bad_row(table, "upgrade pubscan", "the row is of a newer pubscan's format");
		return 0;
	}
	if (table_codes(table, &codes) && read_barcode(reading, table, &codes, &row))
		return read_row(reading, table, &row);
	if (!codes.count && totals_pass_over(&reading->sums, table, &reading->told->layout)) {
		read_caption(reading, table->row);
		return 0;
	}
	if (!codes.count)
		table_refuse_codes(table, &codes);
	/* The totals have it all the same. */
	cell_count(table_cell(table, COLUMN_DELIVERED) ?: "", -COPIES_MAX, COPIES_MAX, &copies);
	totals_add_row(&reading->sums, table, &copies, &(struct amount){ 0 });
	return 0;
}

/* The file's name without its ending, or a browser's " (1)", is the supplier where none is named.
 */
int delivery_note_start(struct delivery_note *note, const char *path)
{
	const char *name = basename(path), *dot = strrchr(name, '.');
	size_t len = dot > name ? (size_t)(dot - name) : strlen(name);
	const char *bracket = memrchr(name, '(', len);
	struct buffer *texts;

	if (bracket > name && name[len - 1] == ')' &&
	    bracket + 1 + text_digits(bracket + 1, len - (bracket + 1 - name)) == name + len - 1)
		len = bracket - name - (bracket[-1] == ' ');
	note->rows = deliveries_new();
	if (!note->rows)
		return -ENOMEM;
	texts = &note->rows->texts;
	note->file = texts->len;
	note->supplier = texts->len + strlen(path) + 1;
	return buffer_append_text(texts, path)	       ?:
		       buffer_append(texts, name, len) ?:
							 buffer_append_text(texts, "");
}

static void look_at_heading(struct reading *reading, const struct table *table)
{
	const char *rest = table->heading;

	reading->kind = reading->told->kind ?: heading_kind(table->heading);
	reading->changes_another = heading_corrects(table->heading) ||
				   (reading->is_dropped && heading_credits(table->heading));
	if (!reading->is_dropped)
		return;
	reading->heading_has_date = date_text_next(&rest, &(struct date_reading){ 0 });
	reading->heading_names_supplier =
		*table->heading && *table->heading != '#' &&
		!words_mention(table->heading,
			       deliveries_text(reading->note->rows, reading->note->supplier));
}

static void tell_what_is_open(const struct reading *reading, const struct table *table)
{
	const struct header *header = &table->header;
	struct note_interview *told = reading->told;

	told->header = KEY_HASH_START;
	for (size_t i = 0; i < header->count; i++)
		told->header =
			key_hash(told->header, header->names[i], strlen(header->names[i]) + 1);
	for (int column = 0; column < COLUMNS; column++)
		told->columns |= header->at[column] ? COLUMN_BIT(column) : 0;
	if (told->layout.unclear < COLUMNS)
		snprintf(told->unclear_name, sizeof(told->unclear_name), "%s",
			 header->names[header->at[told->layout.unclear] - 1]);
	memcpy(told->heading, table->heading, sizeof(told->heading));
	told->date_order = table_date_order(table);
	told->has_ambiguous_date =
		table->has_ambiguous_date || reading->deadline == HEADING_NEEDS_ORDER;
	told->totals_agree = reading->sums.are_checked && !reading->sums.are_wrong;
}

static int read_table(struct reading *reading, struct table *table)
{
	struct pubscan_deliveries *rows = reading->note->rows;
	int r;

	look_at_heading(reading, table);
	r = layout_choose(table, reading->kind, &reading->told->layout) ?:
		    table_survey_dates(table, DATE_COLUMNS);
	if (r < 0)
		return r;
	reading->deadline = reading->told->deadline ?:
				    heading_deadline(table->heading, table_date_order(table));
	r = table_read(table, take_row, reading);
	if (r < 0)
		return r;
	for (size_t i = 0; reading->sums.are_wrong && i < deliveries_count(rows); i++)
		deliveries_at(rows, i)->doubts |= DOUBT_TOTALS;
	tell_what_is_open(reading, table);
	event_put(rows->layout, "file", table->source.reporter.path);
	table_describe(table, rows->layout);
	return event_finish(rows->layout) < 0 ? problem_errno(&table->source.reporter, -ENOMEM) : 0;
}

void delivery_note_read(struct delivery_note *note, const struct table_source *source,
			struct note_interview *interview)
{
	struct note_interview none = { 0 };
	struct reading reading = { note, interview ?: &none, .is_dropped = !interview };
	struct table table;

	*note = (struct delivery_note){ 0 };
	if (delivery_note_start(note, source->reporter.path) < 0) {
		note->result = problem_errno(&source->reporter, -ENOMEM);
		return;
	}
	note->result =
		table_open(&table, &note_kind, source, interview ? fcntl(interview->fd, F_DUPFD_CLOEXEC, 0) : input_file_open(&source->reporter)) ?:
			read_table(&reading, &table);
	note->bad_rows = table.bad_rows;
	note->bad_cells = table.bad_cells;
	table_close(&table);
	buffer_trim(&note->rows->all);
	buffer_trim(&note->rows->texts);
}

int delivery_note_copy_row(struct delivery_note *to, const struct delivery_note *from,
			   struct delivery row)
{
	uint32_t *texts[] = DELIVERY_TEXTS(&row);

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		const char *text = deliveries_text(from->rows, *texts[i]);

		*texts[i] = text ? to->rows->texts.len : 0;
		if (text && buffer_append_text(&to->rows->texts, text) < 0)
			return -ENOMEM;
	}
	row.file = to->file;
	return buffer_append(&to->rows->all, &row, sizeof(row));
}

uint32_t delivery_note_append(const struct delivery_note *note, struct pubscan_deliveries *to)
{
	const struct pubscan_deliveries *rows = note->rows;
	uint32_t shift = to->texts.len;

	if (buffer_append(&to->texts, rows->texts.bytes, rows->texts.len) < 0)
		return 0;
	for (size_t i = 0; i < deliveries_count(rows); i++) {
		struct delivery row = *deliveries_at(rows, i);
		uint32_t *texts[] = DELIVERY_TEXTS(&row);

		row.file += shift;
		for (size_t at = 0; at < ARRAY_SIZE(texts); at++)
			*texts[at] += *texts[at] ? shift : 0;
		if (buffer_append(&to->all, &row, sizeof(row)) < 0)
			return 0;
	}
	return note->file + shift;
}
