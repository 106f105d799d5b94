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
	char workbook[PATH_SIZE];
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

/* @target is relative to the folder of the part at @from, unless it starts with a slash. */
static void set_path(char path[PATH_SIZE], const char *from, const char *target)
{
	size_t len = strchr("/\\", *target) ? 0 : (size_t)(basename(from) - from);

	memmove(path, from, len);
	for (size_t step; *target; target += step + !!target[step]) {
		step = strcspn(target, "/\\");
		if (step == 2 && text_starts(target, ".."))
			for (len -= !!len; len && path[len - 1] != '/';)
				len--;
		else if (step > (*target == '.') && len + step + 1 < PATH_SIZE)
			len = stpcpy(text_copy(path + len, target, step), target[step] ? "/" : "") -
			      path;
	}
	path[len] = '\0';
}

static int on_relationship(void *data, const char *name, const char **attributes)
{
	const char *type = strrchr(xml_attribute(attributes, "Type"), '/') ?: "";
	const char *target = xml_attribute(attributes, "Target"),
		   *id = xml_attribute(attributes, "Id");
	struct parts *parts = data;

	(void)name;
	if (strcmp(type, "/officeDocument") == 0)
		set_path(parts->workbook, "", target);
	else if (strcmp(type, "/sharedStrings") == 0)
		set_path(parts->strings, parts->workbook, target);
	else if (strcmp(type, "/styles") == 0)
		set_path(parts->styles, parts->workbook, target);
	else if (strcmp(type, "/worksheet") == 0)
		foreach_sheet(entry, parts)
			if (strcmp(entry->id, id) == 0)
				set_path(entry->path, parts->workbook, target);
	return 0;
}

/* The package's relationships lead to the workbook, and its own to the other parts. */
static int find_parts(struct archive *archive, struct parts *parts)
{
	static const struct xml_handlers relationships = { .start = on_relationship },
					 workbook = { .start = on_workbook };
	const char *name;
	char path[PATH_SIZE + 16];
	int r = archive_has(archive, "_rels/.rels") ?
			archive_read_xml(archive, "_rels/.rels", &relationships, parts) :
			0;

	name = basename(parts->workbook);
	snprintf(path, sizeof(path), "%.*s_rels/%s.rels", (int)(name - parts->workbook),
		 parts->workbook, name);
	return r								    ?:
		       archive_read_xml(archive, parts->workbook, &workbook, parts) ?:
		       archive_read_xml(archive, path, &relationships, parts);
}

int xlsx_read(struct archive *archive, struct sheet *sheet)
{
	struct xlsx_book book = { .archive = archive, .sheet = sheet };
	struct parts parts = { .book = &book, .workbook = "xl/workbook.xml" };
	int r = find_parts(archive, &parts);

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
