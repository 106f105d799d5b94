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
#include "core/table/describe.h"
#include "doubts.h"
#include "suppliers.h"
#include "totals.h"
#include "ids.h"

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
	bool is_dropped, heading_names_supplier, heading_has_date, changes_another, kind_is_unclear;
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
	row->doubts |= reading->kind_is_unclear ? DOUBT_KIND : 0;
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
	bool has_copies = table_count(table, COLUMN_DELIVERED, &copies);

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

/* A plain note says in its first row what its source had besides. */
static void count_left_out(struct delivery_note *note, struct table *table,
			   const struct delivery *row)
{
	int rows = 0, copies = 0;

	table_integer(table, COLUMN_ROWS_LEFT_OUT, 0, LEFT_OUT_MAX, &rows);
	table_integer(table, COLUMN_COPIES_LEFT_OUT, 0, LEFT_OUT_MAX, &copies);
	note->left_out.rows += rows;
	note->left_out.copies += copies;
	if (row->copies == DELIVERY_NONE && table->header.at[COLUMN_DELIVERED] &&
	    row->doubts & DOUBT_UNREADABLE && !(row->flags & ROW_RECALLS) &&
	    !table->header.at[COLUMN_NOTE_FORMAT])
		note->left_out.rows++;
}

static int read_row(struct reading *reading, struct table *table, struct delivery *row)
{
	size_t bad_cells = table->bad_cells;
	struct prices prices = { 0 };
	bool is_shifted = table_row_is_shifted(table);
	const char *supplier =
		is_shifted ? reading->told->supplier : read_supplier(reading, table, row);

	if (is_shifted) {
		reading->told->rows_without_supplier++;
	} else {
		read_days(table, row);
		read_figures(reading, table, row, &prices);
	}
	if (table->bad_cells - bad_cells > !!(row->doubts & DOUBT_ARITHMETIC))
		row->doubts |= DOUBT_UNREADABLE;
	complete_days(reading, row, read_marks(reading, table, row));
	count_left_out(reading->note, table, row);
	return keep_row(reading->note, row,
			(const char *[]){ supplier, read_text(table, COLUMN_TITLE),
					  is_shifted ? NULL : read_text(table, COLUMN_ISSUE),
					  prices.cover.text, prices.net.text, prices.currency,
					  is_shifted ? NULL : read_text(table, COLUMN_ARTICLE) });
}

/* A delivery note may go on with what is to be returned. */
static void read_caption(struct reading *reading, const struct table_row *row)
{
	char *foot = reading->told->foot;

	for (size_t i = 0; i < row->count && reading->sums.all.rows; i++) {
		const char *text = row->cells[i];

		if (row->line > reading->told->layout.last_code_line)
			snprintf(foot + strlen(foot), HEADING_SIZE - strlen(foot), "%s\n", text);
		if (heading_words(text))
			reading->section =
				heading_kind(text) == NOTE_KIND_DELIVERY ? 0 : NOTE_KIND_RECALL;
	}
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
	bool has_copies;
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
	has_copies = table_peek_count(table, COLUMN_DELIVERED, &copies);
	totals_add_row(&reading->sums, table, has_copies ? &copies : NULL, &(struct amount){ 0 });
	reading->note->left_out.rows++;
	reading->note->left_out.copies += abs(copies);
	return 0;
}

static void look_at_heading(struct reading *reading, const struct table *table)
{
	const char *rest = table->heading;

	reading->kind = reading->told->kind ?: heading_kind(table->heading);
	reading->changes_another = heading_corrects(table->heading) ||
				   (reading->is_dropped && heading_credits(table->heading));
	if (!reading->is_dropped)
		return;
	reading->kind_is_unclear =
		(heading_words(table->heading) & WORDS_OF_BOTH) == WORDS_OF_BOTH &&
		!table->header.at[COLUMN_NOTE_KIND] &&
		(reading->kind == NOTE_KIND_RECALL || !table->header.at[COLUMN_ON_SALE]);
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
	size_t other = table_other_sheet(table);

	told->header = header_hash(header);
	for (int column = 0; column < COLUMNS; column++)
		told->columns |= header->at[column] ? COLUMN_BIT(column) : 0;
	if (told->layout.unclear < COLUMNS)
		snprintf(told->unclear_name, sizeof(told->unclear_name), "%s",
			 header->names[header->at[told->layout.unclear] - 1]);
	memcpy(told->heading, table->heading, sizeof(told->heading));
	told->date_order = table_date_order(table);
	told->has_ambiguous_date =
		table->has_ambiguous_date || reading->deadline == HEADING_NEEDS_ORDER;
	told->totals_agree = reading->sums.are_checked && !reading->sums.are_wrong &&
			     !reading->sums.part.rows && !reading->note->left_out.rows;
	memcpy(told->unclear_count, table->unclear_count, sizeof(told->unclear_count));
	snprintf(told->sheet, sizeof(told->sheet), "%s", table->sheet ?: "");
	if (other < table->n_sheets)
		memcpy(told->other_sheet, table->sheets[other].name, sizeof(told->other_sheet));
	told->is_first_sheet = other >= table->sheet_at;
}

/* Copies below the last totals may be something else, under a caption that we do not know. */
static void doubt_totals(const struct reading *reading)
{
	const struct note_sums *sums = &reading->sums;

	for (size_t i = 0; i < deliveries_count(reading->note->rows); i++) {
		struct delivery *row = deliveries_at(reading->note->rows, i);

		if (sums->are_wrong || (sums->are_checked && row->line > sums->totals_line &&
					row->copies > 0 && !(row->flags & ROW_RECALLS)))
			row->doubts |= DOUBT_TOTALS;
	}
}

/* Where a delivery note goes on with a recall, the deadline in its heading is that one's. */
static void confine_deadline(const struct reading *reading, const struct table *table)
{
	const struct pubscan_deliveries *rows = reading->note->rows;

	if (reading->section != NOTE_KIND_RECALL || table->header.at[COLUMN_DEADLINE] ||
	    !deliveries_count(rows) ||
	    !(deliveries_at(rows, deliveries_count(rows) - 1)->flags & ROW_RECALLS))
		return;
	for (size_t i = 0; i < deliveries_count(rows); i++)
		if (!(deliveries_at(rows, i)->flags & ROW_RECALLS))
			deliveries_at(rows, i)->deadline = 0;
}

static int read_table(struct reading *reading, struct table *table)
{
	struct pubscan_deliveries *rows = reading->note->rows;
	int r;

	look_at_heading(reading, table);
	r = table_survey_counts(table, COLUMN_DELIVERED)			?:
		    layout_choose(table, reading->kind, &reading->told->layout) ?:
		    table_survey_dates(table, DATE_COLUMNS);
	if (r < 0)
		return r;
	reading->deadline = reading->told->deadline ?:
				    heading_deadline(table->heading, table_date_order(table));
	r = table_read(table, take_row, reading);
	if (r < 0)
		return r;
	doubt_totals(reading);
	confine_deadline(reading, table);
	reading->note->left_out.copies += reading->sums.unread;
	tell_what_is_open(reading, table);
	event_put(rows->layout, "file", table->source.reporter.path);
	table_describe(table, rows->layout);
	if (event_finish(rows->layout) < 0 || delivery_note_name_suppliers(reading->note) < 0)
		return problem_errno(&table->source.reporter, -ENOMEM);
	return 0;
}

void delivery_note_read(struct delivery_note *note, const struct table_source *source,
			struct note_interview *interview)
{
	struct note_interview none = { 0 };
	struct reading reading = { note, interview ?: &none, .is_dropped = !interview };
	struct table table;
	int fd;

	*note = (struct delivery_note){ 0 };
	if (delivery_note_start(note, source->reporter.path) < 0) {
		note->result = problem_errno(&source->reporter, -ENOMEM);
		return;
	}
	fd = interview ? fcntl(interview->fd, F_DUPFD_CLOEXEC, 0) :
			 input_file_open(&source->reporter);
	note->result = table_open(&table, &note_kind, source, fd) ?: read_table(&reading, &table);
	if (reading.told->glance)
		table_glance(&table, reading.told->glance);
	note->bad_rows = table.bad_rows;
	note->bad_cells = table.bad_cells;
	table_close(&table);
	buffer_trim(&note->rows->all);
	buffer_trim(&note->rows->texts);
}
