// SPDX-License-Identifier: MIT
#include "xlsx_cells.h"

#include "core/common/calendar.h"
#include "core/common/text.h"

#define ROWS_MAX 999999999
/* 1 March 1900: before it, Excel counts a day that never was. */
#define FIRST_SERIAL 61
#define LAST_SERIAL 2900000

struct reader {
	struct xlsx_book *book;
	/* The cell's attributes t and s. */
	char type[16];
	int style;
	/* Inside <t> or <v>, but not in the phonetic guide <rPh>. */
	bool in_text;
	bool in_guide;
};

static void follow_text(struct reader *reader, const char *name, bool start)
{
	if (strcmp(name, "rPh") == 0)
		reader->in_guide = start;
	else if ((*name == 't' || *name == 'v') && !name[1])
		reader->in_text = start && !reader->in_guide;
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

/* Empty cells and rows are left out, so each may say where it stands, as in "AB12". */
static int start_cell(struct reader *reader, const char **attributes)
{
	const char *place = xml_attribute(attributes, "r");
	struct sheet *sheet = reader->book->sheet;
	size_t column = 0;

	snprintf(reader->type, sizeof(reader->type), "%s", xml_attribute(attributes, "t"));
	reader->style = 0;
	text_integer(xml_attribute(attributes, "s"), 0, ROWS_MAX, &reader->style);
	for (int i = 0; i < 3 && place[i] >= 'A' && place[i] <= 'Z'; i++)
		column = column * 26 + place[i] - 'A' + 1;
	if (column && column <= sheet->column)
		return archive_fail(reader->book->archive, "the cell %.20s is out of order", place);
	sheet->column = column ? column - 1 : sheet->column;
	return 0;
}

static int on_start(void *data, const char *name, const char **attributes)
{
	struct reader *reader = data;
	struct sheet *sheet = reader->book->sheet;
	int row;

	follow_text(reader, name, true);
	if (strcmp(name, "c") == 0)
		return start_cell(reader, attributes);
	if (strcmp(name, "row") == 0 &&
	    text_integer(xml_attribute(attributes, "r"), 1, ROWS_MAX, &row) &&
	    (unsigned long)row > sheet->row)
		sheet->row = row;
	return 0;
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
	struct number_style style = { 0 };
	size_t whole = strspn(number, "0123456789");
	int serial = whole <= 7 ? (int)text_number(number, whole) : 0;
	char date[CALENDAR_TEXT_SIZE];

	if ((size_t)reader->style < book->styles.len / sizeof(style))
		memcpy(&style, book->styles.bytes + reader->style * sizeof(style), sizeof(style));
	if (!style.date || serial < FIRST_SERIAL || serial > LAST_SERIAL)
		return sheet_add_number(book->sheet, number, style.percentage, style.currency);
	calendar_format(
		serial + (book->from_1904 ? calendar_day(1904, 1, 1) : calendar_day(1899, 12, 30)),
		date);
	return sheet_add_text(book->sheet, date, strlen(date));
}

/* Replaces what the file has for the cell with what it shows. */
static int show_cell(struct reader *reader)
{
	struct sheet *sheet = reader->book->sheet;
	char value[64];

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
	return strcmp(name, "row") == 0 ? sheet_end_row(reader->book->sheet, 1) : 0;
}

int xlsx_read_cells(struct xlsx_book *book, const char *path)
{
	static const struct xml_handlers handlers = { on_start, on_end, on_text };

	return archive_read_xml(book->archive, path, &handlers, &(struct reader){ .book = book });
}
