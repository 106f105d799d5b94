// SPDX-License-Identifier: MIT
#include "columns.h"

#include <locale.h>
#include <wchar.h>

#include "client/language/language.h"
#include "client/terminal/message.h"

static char *escaped(const char *text)
{
	char *copy = NULL;
	size_t len;
	FILE *memory = open_memstream(&copy, &len);

	if (memory) {
		message_put(memory, text);
		fclose(memory);
	}
	return copy;
}

/* Cuts @text after @max characters. It has room for the ellipsis, as three bytes or more go. */
static void shorten(char *text, size_t max)
{
	const char *at = text, *end = text + strlen(text);

	while (at < end && max--)
		text_next(&at, end);
	if (end - at > 3)
		memcpy(text + (at - text), "…", sizeof("…"));
}

void columns_add_row(struct columns *table, const char *const *cells)
{
	size_t count = strlen(table->align);
	char **grown = reallocarray(table->cells, table->n_cells + count, sizeof(*grown));

	table->failed |= !grown;
	table->cells = grown ?: table->cells;
	for (size_t i = 0; grown && i < count; i++) {
		grown[table->n_cells] = escaped(cells[i]);
		if (grown[table->n_cells] && table->limits[i])
			shorten(grown[table->n_cells], table->limits[i]);
		table->failed |= !grown[table->n_cells++];
	}
}

void columns_add_names(struct columns *table, const char *const *names)
{
	const char *cells[COLUMNS_MAX] = { 0 };

	for (size_t i = 0; table->align[i]; i++)
		cells[i] = _(names[i]);
	columns_add_row(table, cells);
}

int columns_width(const char *text)
{
	static bool has_locale;
	int total = 0;

	/* We write UTF-8 whatever the locale, so that is what wcwidth() has to measure. */
	if (!has_locale)
		setlocale(LC_CTYPE, "C.UTF-8");
	has_locale = true;
	for (const char *end = text + strlen(text); text < end;) {
		int width = wcwidth((wchar_t)text_next(&text, end));

		total += width < 0 ? 1 : width;
	}
	return total;
}

static void print_rows(const struct columns *table)
{
	size_t count = strlen(table->align);
	int widths[COLUMNS_MAX] = { 0 }, owed = 0;

	for (size_t i = 0; i < table->n_cells; i++)
		if (columns_width(table->cells[i]) > widths[i % count])
			widths[i % count] = columns_width(table->cells[i]);
	for (size_t i = 0; i < table->n_cells; i++) {
		const char *cell = table->cells[i];
		int padding = widths[i % count] - columns_width(cell);
		int before = table->align[i % count] == 'r' ? padding : 0;

		/* Spaces are owed until text follows, so that no line ends in them. */
		owed += before;
		if (*cell) {
			printf("%*s%s", owed, "", cell);
			owed = 0;
		}
		owed += padding - before + 2;
		if (i % count == count - 1) {
			putchar('\n');
			owed = 0;
		}
	}
}

bool columns_print(struct columns *table)
{
	if (table->failed)
		message_error("out of memory");
	else
		print_rows(table);
	while (table->n_cells)
		free(table->cells[--table->n_cells]);
	free(table->cells);
	table->cells = NULL;
	return !table->failed;
}
