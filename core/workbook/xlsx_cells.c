// SPDX-License-Identifier: MIT
#include "xlsx_cells.h"

#include "core/common/text.h"

#define ROWS_MAX 999999999

struct reader {
	struct xlsx_book *book;
	/* The cell's attributes t and s. */
	char type[16];
	int style;
	/* Inside <t> or <v>, but not in the phonetic guide <rPh>. */
	bool in_text;
	bool in_guide;
	/* What the cell has had so far. */
	bool has_formula, has_value;
	/* The last row may go on, in another element with its number. */
	bool row_is_open;
};

static void follow_text(struct reader *reader, const char *name, bool start)
{
	if (strcmp(name, "rPh") == 0)
		reader->in_guide = start;
	else if ((*name == 't' || *name == 'v') && !name[1])
		reader->in_text = start && !reader->in_guide;
	/* An inline string replaces the value that some programs write beside it. */
	if (start && strcmp(name, "is") == 0)
		sheet_end_cell(reader->book->sheet, 0);
	else if (start && strcmp(name, "v") == 0)
		reader->in_text = !reader->book->sheet->cell_len;
}

static int on_text(void *data, const char *text, size_t len)
{
	struct reader *reader = data;

	return reader->in_text ? sheet_add_text(reader->book->sheet, text, len) : 0;
}

/* XML cannot hold a control character, so a CR is written _x000D_, and that _ itself _x005F_. */
static void unescape_cell(struct sheet *sheet)
{
	char *to = sheet->cell;

	for (const char *from = to; *from; from++) {
		bool escape = text_starts(from, "_x00") &&
			      strspn(from + 4, "0123456789ABCDEFabcdef") == 2 && from[6] == '_' &&
			      (from[4] <= '1' || strncasecmp(from + 4, "5F", 2) == 0);

		*to++ = (char)(escape && from[4] <= '1' ? ' ' : *from);
		from += escape ? 6 : 0;
	}
	*to = '\0';
	sheet->cell_len = to - sheet->cell;
}

static int on_string_start(void *data, const char *name, const char **attributes)
{
	(void)attributes;
	follow_text(data, name, true);
	return 0;
}

static int on_string_end(void *data, const char *name)
{
	struct xlsx_book *book = ((struct reader *)data)->book;
	uint32_t start = book->strings.len;
	int r;

	follow_text(data, name, false);
	if (strcmp(name, "si") != 0)
		return 0;
	unescape_cell(book->sheet);
	r = buffer_append(&book->string_starts, &start, sizeof(start)) ?:
		    buffer_append_text(&book->strings, book->sheet->cell);
	sheet_end_cell(book->sheet, 0);
	return r;
}

int xlsx_read_strings(struct xlsx_book *book, const char *path)
{
	static const struct xml_handlers handlers = { on_string_start, on_string_end, on_text };

	return archive_read_xml(book->archive, path, &handlers, &(struct reader){ .book = book });
}

/* Reads a place such as "AB12", and returns what follows it. Both count from 1, or are 0. */
static const char *read_place(const char *place, size_t *column, unsigned long *row)
{
	size_t digits;

	*column = 0;
	for (int i = 0; i < 3 && (*place | 0x20) >= 'a' && (*place | 0x20) <= 'z'; i++)
		*column = *column * 26 + (*place++ | 0x20) - 'a' + 1;
	digits = strspn(place, "0123456789");
	*row = digits <= 9 ? text_number(place, digits) : 0;
	return place + digits;
}

static int take_merged_cell(struct sheet *sheet, const char *range)
{
	unsigned long first_row, last_row;
	size_t column, last_column;

	range = read_place(range, &column, &first_row);
	read_place(range + (*range == ':'), &last_column, &last_row);
	return column && last_row > first_row ?
		       sheet_merge_down(sheet, first_row, column - 1, last_row - first_row) :
		       0;
}

/* @row is its number, or 0 for the next. */
static int start_row(struct reader *reader, unsigned long row)
{
	struct sheet *sheet = reader->book->sheet;
	int r = reader->row_is_open && row != sheet->row ? sheet_end_row(sheet, 1) : 0;

	reader->row_is_open = true;
	sheet->row = row > sheet->row ? row : sheet->row;
	return r;
}

/* Empty cells and rows are left out, so each may say where it stands. */
static int start_cell(struct reader *reader, const char **attributes)
{
	const char *place = xml_attribute(attributes, "r");
	struct sheet *sheet = reader->book->sheet;
	unsigned long row;
	size_t column;

	reader->has_formula = reader->has_value = false;
	snprintf(reader->type, sizeof(reader->type), "%s", xml_attribute(attributes, "t"));
	reader->style = 0;
	text_integer(xml_attribute(attributes, "s"), 0, ROWS_MAX, &reader->style);
	read_place(place, &column, &row);
	/* Some programs write a cell empty first, and then again. */
	if (column && sheet->line_len && column <= sheet->tabs + 1)
		return archive_fail(reader->book->archive, "the cell %.20s is out of order", place);
	sheet->column = column ? column - 1 : sheet->column;
	return 0;
}

static int on_start(void *data, const char *name, const char **attributes)
{
	struct reader *reader = data;
	struct sheet *sheet = reader->book->sheet;
	int row = 0;

	follow_text(reader, name, true);
	reader->has_formula |= strcmp(name, "f") == 0;
	reader->has_value |= strcmp(name, "v") == 0;
	if (strcmp(name, "c") == 0)
		return start_cell(reader, attributes);
	if (strcmp(name, "mergeCell") == 0)
		return take_merged_cell(sheet, xml_attribute(attributes, "ref"));
	if (strcmp(name, "row") != 0)
		return 0;
	text_integer(xml_attribute(attributes, "r"), 1, ROWS_MAX, &row);
	return start_row(reader, row);
}

static int put_shared_string(struct xlsx_book *book, const char *number)
{
	const uint32_t *starts = (const void *)book->string_starts.bytes;
	int count = (int)(book->string_starts.len / sizeof(*starts)), index;
	const char *text;

	if (!text_integer(number, 0, count - 1, &index))
		return archive_fail(book->archive, "it has no shared string '%.20s'", number);
	text = book->strings.bytes + starts[index];
	return sheet_add_text(book->sheet, text, strlen(text));
}

static int put_number(struct reader *reader, const char *number)
{
	struct xlsx_book *book = reader->book;
	struct number_format format = { 0 };

	if ((size_t)reader->style < book->styles.len / sizeof(format))
		memcpy(&format, book->styles.bytes + reader->style * sizeof(format),
		       sizeof(format));
	return number_format_show(book->sheet, number, &format, book->from_1904);
}

/* Replaces what the file has for the cell with what it shows. */
static int show_cell(struct reader *reader)
{
	struct sheet *sheet = reader->book->sheet;
	char value[64];

	if (reader->has_formula && !sheet->cell_len &&
	    !(reader->has_value && strcmp(reader->type, "str") == 0))
		return sheet_add_text(sheet, SHEET_NO_VALUE, strlen(SHEET_NO_VALUE));
	if (*reader->type && !text_word_in(reader->type, "n s b")) {
		unescape_cell(sheet);
		return 0;
	}
	if (!sheet->cell_len || sheet->cell_len >= sizeof(value))
		return 0;
	memcpy(value, sheet->cell, sheet->cell_len + 1);
	sheet_end_cell(sheet, 0);
	if (*reader->type == 'b')
		return sheet_add_text(sheet, *value == '0' ? "FALSE" : "TRUE",
				      *value == '0' ? 5 : 4);
	return *reader->type == 's' ? put_shared_string(reader->book, value) :
				      put_number(reader, value);
}

static int on_end(void *data, const char *name)
{
	struct reader *reader = data;

	follow_text(reader, name, false);
	if (strcmp(name, "c") == 0)
		return show_cell(reader) ?: sheet_end_cell(reader->book->sheet, 1);
	return strcmp(name, "sheetData") == 0 ? sheet_end_row(reader->book->sheet, 1) : 0;
}

int xlsx_read_cells(struct xlsx_book *book, const char *path)
{
	static const struct xml_handlers handlers = { on_start, on_end, on_text };

	return archive_read_xml(book->archive, path, &handlers, &(struct reader){ .book = book });
}
