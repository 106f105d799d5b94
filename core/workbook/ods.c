// SPDX-License-Identifier: MIT
#include "ods.h"

#include "core/common/text.h"

#define REPEATS_MAX 999999999
#define NAME_SIZE 128
#define HIDDEN_STYLES_SIZE 1024

struct ods {
	struct archive *archive;
	struct sheet *sheet;
	char name[NAME_SIZE];
	bool hidden;
	int row_repeats;
	int cell_repeats;
	/* The cell has no value but its paragraphs. */
	bool takes_text;
	bool lacks_result;
	int paragraphs;
	/* How deep we are in a comment or a drawing, whose text is not the cell's. */
	int skipping;
	char style[NAME_SIZE];
	/* The names of the styles that hide a sheet, each with a space after it. */
	char hidden_styles[HIDDEN_STYLES_SIZE];
};

static bool is_cell(const char *name)
{
	return strcmp(name, "table-cell") == 0 || strcmp(name, "covered-table-cell") == 0;
}

static int read_repeats(struct ods *ods, const char *text, int *repeats)
{
	*repeats = 1;
	return !*text || text_integer(text, 1, REPEATS_MAX, repeats) ?
		       0 :
		       archive_fail(ods->archive, "a row or cell is repeated '%.20s' times", text);
}

static int start_cell(struct ods *ods, const char **attributes)
{
	const char *type = xml_attribute(attributes, "value-type");
	const char *number = xml_attribute(attributes, "value");
	const char *date = xml_attribute(attributes, "date-value");
	int r = read_repeats(ods, xml_attribute(attributes, "number-columns-repeated"),
			     &ods->cell_repeats);
	int rows = 1;

	text_integer(xml_attribute(attributes, "number-rows-spanned"), 1, REPEATS_MAX, &rows);
	r = r ?: sheet_merge_down(ods->sheet, ods->sheet->row, ods->sheet->column, rows - 1);
	ods->lacks_result = !*type && *xml_attribute(attributes, "formula");
	ods->takes_text = strcmp(type, "string") == 0 || (!*number && !*date);
	if (r < 0 || ods->takes_text)
		return r;
	if (*date)
		return sheet_add_text(ods->sheet, date, strcspn(date, "T"));
	return sheet_add_number(ods->sheet, number, strcmp(type, "percentage") == 0,
				xml_attribute(attributes, "currency"));
}

static void start_style(struct ods *ods, const char *name, const char **attributes)
{
	size_t len = strlen(ods->hidden_styles);

	if (strcmp(name, "style") == 0)
		snprintf(ods->style, sizeof(ods->style), "%s", xml_attribute(attributes, "name"));
	else if (strcmp(name, "table-properties") == 0 &&
		 strcmp(xml_attribute(attributes, "display"), "false") == 0 &&
		 len + NAME_SIZE + 1 < sizeof(ods->hidden_styles))
		stpcpy(stpcpy(ods->hidden_styles + len, ods->style), " ");
}

static void start_table(struct ods *ods, const char **attributes)
{
	char style[NAME_SIZE + 2];

	snprintf(ods->name, sizeof(ods->name), "%s", xml_attribute(attributes, "name"));
	snprintf(style, sizeof(style), " %.127s ", xml_attribute(attributes, "style-name"));
	ods->hidden = strstr(ods->hidden_styles, style);
}

static int on_start(void *data, const char *name, const char **attributes)
{
	struct ods *ods = data;

	if (ods->skipping || strcmp(name, "shapes") == 0 ||
	    (ods->cell_repeats && !ods->paragraphs && strcmp(name, "p") != 0)) {
		ods->skipping++;
		return 0;
	}
	if (ods->cell_repeats) {
		bool paragraph = strcmp(name, "p") == 0;

		ods->paragraphs += paragraph;
		ods->lacks_result = false;
		if (ods->takes_text &&
		    ((paragraph && ods->sheet->cell_len) || text_word_in(name, "s tab") ||
		     strcmp(name, "line-break") == 0))
			return sheet_add_text(ods->sheet, " ", 1);
	} else if (is_cell(name)) {
		return start_cell(ods, attributes);
	} else if (strcmp(name, "table-row") == 0) {
		return read_repeats(ods, xml_attribute(attributes, "number-rows-repeated"),
				    &ods->row_repeats);
	} else if (strcmp(name, "table") == 0) {
		start_table(ods, attributes);
	} else {
		start_style(ods, name, attributes);
	}
	return 0;
}

static int on_end(void *data, const char *name)
{
	struct ods *ods = data;
	int repeats = ods->cell_repeats;

	if (ods->skipping) {
		ods->skipping--;
	} else if (ods->paragraphs) {
		ods->paragraphs -= strcmp(name, "p") == 0;
	} else if (is_cell(name)) {
		ods->cell_repeats = 0;
		/* A result that is "" has a paragraph. */
		if (ods->lacks_result)
			sheet_add_text(ods->sheet, SHEET_NO_VALUE, strlen(SHEET_NO_VALUE));
		return sheet_end_cell(ods->sheet, repeats);
	} else if (strcmp(name, "table-row") == 0) {
		return sheet_end_row(ods->sheet, ods->row_repeats);
	} else if (strcmp(name, "table") == 0) {
		return sheet_end(ods->sheet, ods->hidden ? NULL : ods->name);
	}
	return 0;
}

static int on_text(void *data, const char *text, size_t len)
{
	struct ods *ods = data;

	return ods->paragraphs && ods->takes_text ? sheet_add_text(ods->sheet, text, len) : 0;
}

int ods_read(struct archive *archive, struct sheet *sheet)
{
	static const struct xml_handlers handlers = { on_start, on_end, on_text };

	return archive_read_xml(
		archive, ODS_CONTENT, &handlers,
		&(struct ods){ .archive = archive, .sheet = sheet, .hidden_styles = " " });
}
