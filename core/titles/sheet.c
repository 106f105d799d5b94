// SPDX-License-Identifier: MIT
#include "sheet.h"

#include <csv.h>
#include <errno.h>
#include <stdlib.h>

#include "../text.h"

#define ROW_MAX 65536UL
/* A row, and the CR LF after it. */
#define LOOK_AHEAD (ROW_MAX + 2)
#define WINDOW (4 * ROW_MAX)

struct sheet {
	struct source *source;
	struct csv_parser parser;
	struct sheet_row row;
	bool row_ended;
	size_t n_cells;
	size_t text_len;
	char *cells[LOOK_AHEAD];
	char text[LOOK_AHEAD + 1];

	/* The row being read starts at @at. */
	size_t at;
	size_t len;
	bool at_end;
	char window[WINDOW];
};

/* Returns the end of the clean text. */
static char *clean(const char *from, size_t len, char *start)
{
	char *to = start;
	bool space = false;

	for (const char *end = from + len; from < end;) {
		const char *first = from;
		uint32_t c = (u8)*from;

		if (c > ' ' && c < 0x80) {
			from++;
		} else {
			c = text_next(&from, end);
			/* A mark from a second file pasted on, and the end mark of DOS. */
			if (c == 0xfeff || c == 0x200b || c == 0x1a)
				continue;
			if (text_is_space(c)) {
				space = to > start;
				continue;
			}
		}
		if (space)
			*to++ = ' ';
		space = false;
		while (first < from)
			*to++ = *first++;
	}
	*to = '\0';
	return to;
}

static void on_cell(void *text, size_t len, void *data)
{
	struct sheet *sheet = data;
	char *cell = sheet->text + sheet->text_len;

	sheet->text_len = clean(text ?: "", len, cell) + 1 - sheet->text;
	sheet->cells[sheet->n_cells++] = cell;
	if (*cell)
		sheet->row.count = sheet->n_cells;
}

static void on_row(int terminator, void *data)
{
	(void)terminator;
	((struct sheet *)data)->row_ended = true;
}

/* Makes sure that the window holds the longest row there can be. */
static int fill(struct sheet *sheet)
{
	if (sheet->at_end || sheet->len - sheet->at >= LOOK_AHEAD)
		return 0;
	sheet->len -= sheet->at;
	memmove(sheet->window, sheet->window + sheet->at, sheet->len);
	sheet->at = 0;
	while (!sheet->at_end && sheet->len < WINDOW - ROW_MAX) {
		ssize_t got =
			source_read(sheet->source, sheet->window + sheet->len, WINDOW - sheet->len);

		if (got < 0)
			return (int)got;
		sheet->len += got;
		sheet->at_end = !got;
	}
	return 0;
}

/* The length of the line at @at. *@next is where the one after it starts. */
static size_t measure_line(const struct sheet *sheet, size_t at, size_t *next)
{
	const char *text = sheet->window;
	size_t end = at;

	while (end < sheet->len && text[end] != '\r' && text[end] != '\n')
		end++;
	*next = end + (end < sheet->len);
	if (*next < sheet->len && text[end] == '\r' && text[*next] == '\n')
		++*next;
	return end - at;
}

/* False if the text breaks the rules of quoting. */
static bool feed(struct sheet *sheet, const char *text, size_t len)
{
	return csv_parse(&sheet->parser, text, len, on_cell, on_row, sheet) == len &&
	       csv_parse(&sheet->parser, "\n", 1, on_cell, on_row, sheet) == 1;
}

/*
 * Reads a row and returns how many lines it took. The first line may be sloppy, as in 12" single.
 * Further ones must be strict: else a stray quote would silently swallow the rows up to the next.
 */
static int read_row(struct sheet *sheet)
{
	size_t at = sheet->at, next;
	int lines = 0;

	sheet->row_ended = sheet->row.open_quote = false;
	sheet->n_cells = sheet->text_len = sheet->row.count = 0;
	for (; !sheet->row_ended; at = next) {
		size_t len = measure_line(sheet, at, &next);

		if (at + len - sheet->at > ROW_MAX)
			return -EMSGSIZE;
		csv_set_opts(&sheet->parser, CSV_REPALL_NL | (lines++ ? CSV_STRICT : 0));
		if (at < sheet->len && feed(sheet, sheet->window + at, len))
			continue;
		if (csv_error(&sheet->parser) == CSV_ENOMEM)
			return -ENOMEM;
		csv_fini(&sheet->parser, NULL, NULL, NULL);
		sheet->row.open_quote = true;
		sheet->row.count = 0;
		measure_line(sheet, sheet->at, &sheet->at);
		return 1;
	}
	sheet->at = at;
	return lines;
}

static int read_rows(struct sheet *sheet, sheet_row_fn take, void *data)
{
	for (;;) {
		int lines, r = fill(sheet);

		if (r < 0 || sheet->at == sheet->len)
			return r;
		lines = read_row(sheet);
		if (lines < 0)
			return lines;
		if (sheet->row.count || sheet->row.open_quote)
			r = take(data, &sheet->row);
		if (r)
			return r;
		sheet->row.line += lines;
	}
}

int sheet_read(struct source *source, char delimiter, sheet_row_fn take, void *data,
	       unsigned long *line)
{
	struct sheet *sheet = calloc(1, sizeof(*sheet));
	int r;

	if (!sheet)
		return -ENOMEM;
	sheet->source = source;
	sheet->row = (struct sheet_row){ .line = 1, .cells = sheet->cells };
	source_rewind(source);
	csv_init(&sheet->parser, 0);
	csv_set_delim(&sheet->parser, delimiter);
	r = read_rows(sheet, take, data);
	*line = sheet->row.line;
	csv_free(&sheet->parser);
	free(sheet);
	return r;
}
