// SPDX-License-Identifier: MIT
#include "xls.h"

#include <dlfcn.h>
#include <errno.h>
#include <freexl.h>
#include <locale.h>

#include "core/common/text.h"
#include "helper.h"

#define INDEX_MAX 999999999

struct book {
	const void *handle;
	typeof(freexl_open) *open;
	typeof(freexl_get_info) *get_info;
	typeof(freexl_get_worksheet_name) *get_worksheet_name;
	typeof(freexl_select_active_worksheet) *select_active_worksheet;
	typeof(freexl_worksheet_dimensions) *worksheet_dimensions;
	typeof(freexl_get_cell_value) *get_cell_value;
};

#define FIND(name) (book.name = dlsym(library, "freexl_" #name))

static void put_cell(FILE *out, const FreeXL_CellValue *cell, unsigned int column)
{
	bool is_number = cell->type == FREEXL_CELL_INT || cell->type == FREEXL_CELL_DOUBLE;

	fprintf(out, "<Cell Index=\"%u\"><Data Type=\"%s\">", column + 1,
		is_number ? "Number" : "String");
	if (is_number)
		fprintf(out, "%.17g",
			cell->type == FREEXL_CELL_INT ? cell->value.int_value :
							cell->value.double_value);
	else
		helper_put_text(out, cell->value.text_value ?: "");
	fputs("</Data></Cell>", out);
}

static int put_sheet(const struct book *book, unsigned short number, FILE *out)
{
	unsigned short columns;
	unsigned int rows;
	const char *name;

	if (book->get_worksheet_name(book->handle, number, &name) != FREEXL_OK ||
	    book->select_active_worksheet(book->handle, number) != FREEXL_OK ||
	    book->worksheet_dimensions(book->handle, &rows, &columns) != FREEXL_OK)
		return -EILSEQ;
	fputs("<Worksheet Name=\"", out);
	helper_put_text(out, name ?: "");
	fputs("\">", out);
	for (unsigned int row = 0; row < rows; row++) {
		FreeXL_CellValue cell;

		fputs("<Row>", out);
		for (unsigned short column = 0; column < columns; column++)
			if (book->get_cell_value(book->handle, row, column, &cell) == FREEXL_OK &&
			    cell.type != FREEXL_CELL_NULL)
				put_cell(out, &cell, column);
		fputs("</Row>", out);
	}
	fputs("</Worksheet>", out);
	return 0;
}

int xls_convert(int fd, FILE *out)
{
	void *library = dlopen("libfreexl.so.1", RTLD_LAZY);
	unsigned int sheets, password;
	struct book book;
	char path[32];
	int r = 0;

	if (!library || !FIND(open) || !FIND(get_info) || !FIND(get_worksheet_name) ||
	    !FIND(select_active_worksheet) || !FIND(worksheet_dimensions) || !FIND(get_cell_value))
		return -ELIBACC;
	uselocale(newlocale(LC_ALL_MASK, "C", NULL));
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	if (book.open(path, &book.handle) != FREEXL_OK ||
	    book.get_info(book.handle, FREEXL_BIFF_PASSWORD, &password) != FREEXL_OK ||
	    password == FREEXL_BIFF_OBFUSCATED ||
	    book.get_info(book.handle, FREEXL_BIFF_SHEET_COUNT, &sheets) != FREEXL_OK || !sheets)
		return -EILSEQ;
	fputs("<Workbook>", out);
	for (unsigned int number = 0; number < sheets && r == 0; number++)
		r = put_sheet(&book, number, out);
	fputs("</Workbook>", out);
	return r;
}

/* @across: how many more columns the cell takes. */
struct reader {
	struct sheet *sheet;
	char name[128], type[16];
	int across;
	bool in_data, in_comment, has_formula;
};

static int number_in(const char **attributes, const char *name)
{
	int number = 0;

	text_integer(xml_attribute(attributes, name), 0, INDEX_MAX, &number);
	return number;
}

static int on_start(void *data, const char *name, const char **attributes)
{
	struct reader *reader = data;
	struct sheet *sheet = reader->sheet;
	size_t index = number_in(attributes, "Index");

	if (strcmp(name, "Worksheet") == 0) {
		snprintf(reader->name, sizeof(reader->name), "%s",
			 xml_attribute(attributes, "Name"));
	} else if (strcmp(name, "Row") == 0) {
		sheet->row = index > sheet->row ? index : sheet->row;
	} else if (strcmp(name, "Comment") == 0) {
		reader->in_comment = true;
	} else if (strcmp(name, "Data") == 0 && !reader->in_comment) {
		snprintf(reader->type, sizeof(reader->type), "%s",
			 xml_attribute(attributes, "Type"));
		reader->in_data = true;
	} else if (strcmp(name, "Cell") == 0) {
		sheet->column = index > sheet->column ? index - 1 : sheet->column;
		reader->across = number_in(attributes, "MergeAcross");
		reader->has_formula = *xml_attribute(attributes, "Formula");
		*reader->type = '\0';
		return sheet_merge_down(sheet, sheet->row, sheet->column,
					number_in(attributes, "MergeDown"));
	}
	return 0;
}

static int show_cell(struct reader *reader)
{
	struct sheet *sheet = reader->sheet;
	char value[64];

	if (!*reader->type && reader->has_formula)
		return sheet_add_text(sheet, SHEET_NO_VALUE, strlen(SHEET_NO_VALUE));
	if (!text_word_in(reader->type, "Number DateTime") || sheet->cell_len >= sizeof(value))
		return 0;
	memcpy(value, sheet->cell, sheet->cell_len + 1);
	sheet_end_cell(sheet, 0);
	return *reader->type == 'N' ? sheet_add_number(sheet, value, false, "") :
				      sheet_add_text(sheet, value, strcspn(value, "T"));
}

static int on_end(void *data, const char *name)
{
	struct reader *reader = data;

	reader->in_data &= strcmp(name, "Data") != 0;
	reader->in_comment &= strcmp(name, "Comment") != 0;
	if (strcmp(name, "Cell") == 0)
		return show_cell(reader)			?:
			       sheet_end_cell(reader->sheet, 1) ?:
			       sheet_end_cell(reader->sheet, reader->across);
	if (strcmp(name, "Row") == 0)
		return sheet_end_row(reader->sheet, 1);
	return strcmp(name, "Worksheet") == 0 ? sheet_end(reader->sheet, reader->name) : 0;
}

static int on_text(void *data, const char *text, size_t len)
{
	struct reader *reader = data;

	return reader->in_data ? sheet_add_text(reader->sheet, text, len) : 0;
}

int xls_read_xml(struct archive *archive, struct sheet *sheet)
{
	static const struct xml_handlers handlers = { on_start, on_end, on_text };

	return archive_read_xml(archive, NULL, &handlers, &(struct reader){ .sheet = sheet });
}
