// SPDX-License-Identifier: MIT
#include "xlsx.h"

#include <stdlib.h>

#include "core/common/text.h"
#include "xlsx_cells.h"

#define PATH_SIZE 256
#define SHEETS_MAX 1024

struct sheet_entry {
	char name[128];
	char id[64];
	char path[PATH_SIZE];
};

struct parts {
	struct xlsx_book *book;
	/* Of struct sheet_entry. */
	struct buffer sheets;
	char strings[PATH_SIZE];
	char styles[PATH_SIZE];
};

#define foreach_sheet(entry, parts)                                     \
	for (struct sheet_entry *entry = (void *)(parts)->sheets.bytes; \
	     entry && (char *)entry < (parts)->sheets.bytes + (parts)->sheets.len; entry++)

static int on_workbook(void *data, const char *name, const char **attributes)
{
	struct parts *parts = data;
	struct sheet_entry entry = { 0 };
	const char *state = xml_attribute(attributes, "state");

	if (strcmp(name, "workbookPr") == 0 && *xml_attribute(attributes, "date1904"))
		parts->book->from_1904 =
			text_word_in(xml_attribute(attributes, "date1904"), "1 true");
	if (strcmp(name, "sheet") != 0 || (*state && strcmp(state, "visible") != 0))
		return 0;
	if (parts->sheets.len == SHEETS_MAX * sizeof(entry))
		return archive_fail(parts->book->archive, "it has over %d sheets", SHEETS_MAX);
	snprintf(entry.name, sizeof(entry.name), "%s", xml_attribute(attributes, "name"));
	snprintf(entry.id, sizeof(entry.id), "%s", xml_attribute(attributes, "id"));
	return buffer_append(&parts->sheets, &entry, sizeof(entry));
}

static void set_path(char path[PATH_SIZE], const char *target)
{
	snprintf(path, PATH_SIZE, "%s%s", *target == '/' ? "" : "xl/", target + (*target == '/'));
}

static int on_relationship(void *data, const char *name, const char **attributes)
{
	const char *type = strrchr(xml_attribute(attributes, "Type"), '/') ?: "";
	const char *target = xml_attribute(attributes, "Target"),
		   *id = xml_attribute(attributes, "Id");
	struct parts *parts = data;

	(void)name;
	if (strcmp(type, "/sharedStrings") == 0)
		set_path(parts->strings, target);
	else if (strcmp(type, "/styles") == 0)
		set_path(parts->styles, target);
	else if (strcmp(type, "/worksheet") == 0)
		foreach_sheet(entry, parts)
			if (strcmp(entry->id, id) == 0)
				set_path(entry->path, target);
	return 0;
}

int xlsx_read(struct archive *archive, struct sheet *sheet)
{
	struct xlsx_book book = { .archive = archive, .sheet = sheet };
	struct parts parts = { .book = &book };
	int r = archive_read_xml(archive, "xl/workbook.xml",
				 &(struct xml_handlers){ .start = on_workbook }, &parts);

	if (r == 0)
		r = archive_read_xml(archive, "xl/_rels/workbook.xml.rels",
				     &(struct xml_handlers){ .start = on_relationship }, &parts);
	/* Some programs name parts that they do not write. */
	if (r == 0 && archive_has(archive, parts.styles))
		r = xlsx_styles_read(archive, parts.styles, &book.styles);
	if (r == 0 && archive_has(archive, parts.strings))
		r = xlsx_read_strings(&book, parts.strings);
	foreach_sheet(entry, &parts)
		if (r == 0 && *entry->path)
			r = xlsx_read_cells(&book, entry->path) ?: sheet_end(sheet, entry->name);
	free(parts.sheets.bytes);
	free(book.styles.bytes);
	free(book.strings.bytes);
	free(book.string_starts.bytes);
	return r;
}
