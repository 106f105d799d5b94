// SPDX-License-Identifier: MIT
#include "biff_cells.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "helper.h"

/* By the names of [MS-XLS]. */
enum record {
	INTEGER_OF_BIFF2 = 0x0002,
	BOOLERR_OF_BIFF2 = 0x0005,
	FORMULA = 0x0006,
	MULRK = 0x00bd,
	RSTRING = 0x00d6,
	MERGECELLS = 0x00e5,
	LABELSST = 0x00fd,
	NUMBER = 0x0203,
	LABEL = 0x0204,
	BOOLERR = 0x0205,
	FORMULA_OF_BIFF3 = 0x0206,
	STRING = 0x0207,
	RK = 0x027e,
	FORMULA_OF_BIFF4 = 0x0406,
};

/* What a formula gives, if that is no number. */
enum result {
	RESULT_STRING,
	RESULT_BOOLEAN,
	RESULT_ERROR,
};

/* The @order tells which of two for one place came last. One with @more_rows has no @text. */
struct cell {
	uint32_t row, column, order, text, more_rows;
};

/* @cell is the one that is being read, or the formula whose string is yet to come. */
struct reader {
	struct biff_book *book;
	struct biff *biff;
	struct buffer cells;
	struct cell cell;
	bool awaits_string;
};

static void add_cell(struct reader *reader, struct cell cell)
{
	cell.order = reader->cells.len;
	biff_fail(reader->biff, buffer_append(&reader->cells, &cell, sizeof(cell)));
}

static void add_text(struct reader *reader, const char *text)
{
	reader->cell.text = reader->book->texts.len;
	biff_fail(reader->biff, buffer_append_text(&reader->book->texts, text));
	add_cell(reader, reader->cell);
}

static void add_number(struct reader *reader, size_t style, double value)
{
	struct biff_book *book = reader->book;
	const uint16_t *styles = (const void *)book->styles.bytes;
	size_t format = style < book->styles.len / sizeof(*styles) ? styles[style] : 0;
	char number[32];

	snprintf(number, sizeof(number), "%.17g", value);
	number_format_show(&book->shown, number, &book->formats[format], book->from_1904);
	add_text(reader, book->shown.cell);
	sheet_end_cell(&book->shown, 0);
}

static double as_double(u64 bits)
{
	double value;

	memcpy(&value, &bits, sizeof(value));
	return value;
}

/* Thirty bits are an integer, or the top of a double. The other two say which, and "hundredths". */
static double unpack_rk(u64 rk)
{
	int32_t whole = (int32_t)(rk & ~3U) / 4;
	double value = rk & 2 ? whole : as_double((rk & ~3U) << 32);

	return rk & 1 ? value / 100 : value;
}

static const char *name_code(u8 code, bool is_error)
{
	if (!is_error)
		return code ? "TRUE" : "FALSE";
	return sheet_error_name(code) ?: "#N/A";
}

/* Libraries that calculate nothing store an empty result. A true one mostly has "" in its formula.
 */
static const char *name_empty_result(const struct reader *reader)
{
	const struct biff *biff = reader->biff;

	if (reader->book->is_calculated ||
	    memmem(biff->bytes + biff->at, biff->end - biff->at, "\x17\0", 2))
		return "";
	return SHEET_NO_VALUE;
}

static void read_formula(struct reader *reader, size_t style)
{
	u64 value = biff_number(reader->biff, 8);
	u8 result = value & 0xff;

	if (value >> 48 != 0xffff) {
		add_number(reader, style, as_double(value));
	} else if (result == RESULT_STRING) {
		add_text(reader, SHEET_NO_VALUE);
		reader->awaits_string = true;
	} else if (result > RESULT_ERROR) {
		add_text(reader, name_empty_result(reader));
	} else {
		add_text(reader, name_code(value >> 16, result == RESULT_ERROR));
	}
}

static void read_shared_string(struct reader *reader)
{
	const uint32_t *starts = (const void *)reader->book->starts.bytes;
	u64 index = biff_number(reader->biff, 4);

	if (index >= reader->book->starts.len / sizeof(*starts)) {
		biff_fail(reader->biff, -EILSEQ);
		return;
	}
	reader->cell.text = starts[index];
	add_cell(reader, reader->cell);
}

/* The record ends with the number of its last column. */
static void read_run_of_numbers(struct reader *reader, size_t style)
{
	struct biff *biff = reader->biff;

	do {
		add_number(reader, style, unpack_rk(biff_number(biff, 4)));
		reader->cell.column++;
		style = biff_number(biff, 2);
	} while (!biff->error && biff->at < biff->end);
}

static void read_cell(struct reader *reader, unsigned int type)
{
	struct biff *biff = reader->biff;
	size_t style;
	u64 value;

	reader->awaits_string = false;
	reader->cell.row = biff_number(biff, 2);
	reader->cell.column = biff_number(biff, 2);
	style = biff_number(biff, 2);
	switch (type) {
	case LABEL:
	case RSTRING:
		add_text(reader, biff_string(biff, 2));
		break;
	case LABELSST:
		read_shared_string(reader);
		break;
	case NUMBER:
		add_number(reader, style, as_double(biff_number(biff, 8)));
		break;
	case RK:
		add_number(reader, style, unpack_rk(biff_number(biff, 4)));
		break;
	case MULRK:
		read_run_of_numbers(reader, style);
		break;
	case BOOLERR:
		value = biff_number(biff, 2);
		add_text(reader, name_code(value & 0xff, value >> 8));
		break;
	default:
		read_formula(reader, style);
	}
}

static void read_merged_cells(struct reader *reader)
{
	struct biff *biff = reader->biff;

	for (u64 count = biff_number(biff, 2); count && biff->at < biff->end && !biff->error;
	     count--) {
		uint32_t first = biff_number(biff, 2), last = biff_number(biff, 2);
		uint32_t column = biff_number(biff, 4) & 0xffff;

		if (last > first)
			add_cell(reader, (struct cell){ first, column, .more_rows = last - first });
	}
}

static void read_record(struct reader *reader, unsigned int type)
{
	switch (type) {
	case INTEGER_OF_BIFF2 ... BOOLERR_OF_BIFF2:
		biff_fail(reader->biff, -ENOEXEC);
		break;
	case STRING:
		if (reader->awaits_string)
			add_text(reader, biff_string(reader->biff, 2));
		reader->awaits_string = false;
		break;
	case MERGECELLS:
		read_merged_cells(reader);
		break;
	case LABEL:
	case RSTRING:
	case LABELSST:
	case NUMBER:
	case RK:
	case MULRK:
	case BOOLERR:
	case FORMULA:
	case FORMULA_OF_BIFF3:
	case FORMULA_OF_BIFF4:
		read_cell(reader, type);
	}
}

static int by_place(const void *a, const void *b)
{
	const struct cell *one = a, *other = b;

	if (one->row != other->row)
		return one->row < other->row ? -1 : 1;
	if (one->column != other->column)
		return one->column < other->column ? -1 : 1;
	return (one->order > other->order) - (one->order < other->order);
}

/* Writes what the cells for one place come to, and returns the first for the next. */
static const struct cell *write_cell(const struct cell *first, const struct cell *end,
				     const char *texts, FILE *out)
{
	const struct cell *each = first;
	uint32_t more_rows = 0;
	const char *text = "";

	for (; each < end && each->row == first->row && each->column == first->column; each++) {
		if (each->more_rows)
			more_rows = each->more_rows;
		else
			text = texts + each->text;
	}
	fprintf(out, "<Cell Index='%u'", first->column + 1);
	if (more_rows)
		fprintf(out, " MergeDown='%u'", more_rows);
	fputs("><Data>", out);
	helper_put_text(out, text);
	fputs("</Data></Cell>", out);
	return each;
}

static void write_rows(struct cell *cells, size_t count, const char *texts, FILE *out)
{
	const struct cell *each = cells, *end = cells + count;

	qsort(cells, count, sizeof(*cells), by_place);
	while (each < end && !ferror(out)) {
		uint32_t row = each->row;

		fprintf(out, "<Row Index='%u'>", row + 1);
		while (each < end && each->row == row && !ferror(out))
			each = write_cell(each, end, texts, out);
		fputs("</Row>", out);
	}
}

void biff_write_cells(struct biff_book *book, FILE *out)
{
	struct reader reader = { book, .biff = &book->biff };
	size_t shared = book->texts.len;

	/* A chart is a part within the sheet, and has cells of its own. */
	for (size_t depth = 1; depth && !book->biff.error;) {
		unsigned int type = biff_next(&book->biff);

		if (type == BIFF_BOF)
			depth++;
		else if (type == BIFF_EOF)
			depth--;
		else if (depth == 1)
			read_record(&reader, type);
	}
	if (!book->biff.error && reader.cells.len)
		write_rows((void *)reader.cells.bytes, reader.cells.len / sizeof(struct cell),
			   book->texts.bytes, out);
	book->texts.len = shared;
	free(reader.cells.bytes);
}
