// SPDX-License-Identifier: MIT
#include "xml_2003.h"

#include "core/common/text.h"

#define INDEX_MAX 999999999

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

int xml_2003_read(struct archive *archive, struct sheet *sheet)
{
	static const struct xml_handlers handlers = { on_start, on_end, on_text };

	return archive_read_xml(archive, NULL, &handlers, &(struct reader){ .sheet = sheet });
}
