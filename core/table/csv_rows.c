// SPDX-License-Identifier: MIT
#include "csv_rows.h"

#include <csv.h>
#include <errno.h>
#include <stdlib.h>

#include "core/common/text.h"

#define ROW_MAX 65536UL
/* A row, and the CR LF after it. */
#define LOOK_AHEAD (ROW_MAX + 2)
#define WINDOW (4 * ROW_MAX)

struct csv_reader {
	struct utf8_file *file;
	struct csv_parser parser;
	struct table_row row;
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
static char *clean_cell(const char *from, size_t len, char *start)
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
	struct csv_reader *reader = data;
	char *cell = reader->text + reader->text_len;

	reader->text_len = clean_cell(text ?: "", len, cell) + 1 - reader->text;
	reader->cells[reader->n_cells++] = cell;
	if (*cell)
		reader->row.count = reader->n_cells;
}

static void on_row(int terminator, void *data)
{
	(void)terminator;
	((struct csv_reader *)data)->row_ended = true;
}

/* Makes sure that the window holds the longest row there can be. */
static int fill_window(struct csv_reader *reader)
{
	if (reader->at_end || reader->len - reader->at >= LOOK_AHEAD)
		return 0;
	reader->len -= reader->at;
	memmove(reader->window, reader->window + reader->at, reader->len);
	reader->at = 0;
	while (!reader->at_end && reader->len < WINDOW - ROW_MAX) {
		ssize_t got = utf8_file_read(reader->file, reader->window + reader->len,
					     WINDOW - reader->len);

		if (got < 0)
			return (int)got;
		reader->len += got;
		reader->at_end = !got;
	}
	return 0;
}

/* The length of the line at @at. *@next is where the one after it starts. */
static size_t measure_line(const struct csv_reader *reader, size_t at, size_t *next)
{
	const char *text = reader->window;
	size_t end = at;

	while (end < reader->len && text[end] != '\r' && text[end] != '\n')
		end++;
	*next = end + (end < reader->len);
	if (*next < reader->len && text[end] == '\r' && text[*next] == '\n')
		++*next;
	return end - at;
}

/* False if the text breaks the rules of quoting. */
static bool parse_line(struct csv_reader *reader, const char *text, size_t len)
{
	return csv_parse(&reader->parser, text, len, on_cell, on_row, reader) == len &&
	       csv_parse(&reader->parser, "\n", 1, on_cell, on_row, reader) == 1;
}

/*
 * Reads a row and returns how many lines it took. The first line may be sloppy, as in 12" single.
 * Further ones must be strict: else a stray quote would silently swallow the rows up to the next.
 */
static int read_row(struct csv_reader *reader)
{
	size_t at = reader->at, next;
	int lines = 0;

	reader->row_ended = reader->row.open_quote = false;
	reader->n_cells = reader->text_len = reader->row.count = 0;
	for (; !reader->row_ended; at = next) {
		size_t len = measure_line(reader, at, &next);

		if (at + len - reader->at > ROW_MAX)
			return -EMSGSIZE;
		csv_set_opts(&reader->parser, CSV_REPALL_NL | (lines++ ? CSV_STRICT : 0));
		if (at < reader->len && parse_line(reader, reader->window + at, len))
			continue;
		if (csv_error(&reader->parser) == CSV_ENOMEM)
			return -ENOMEM;
		csv_fini(&reader->parser, NULL, NULL, NULL);
		reader->row.open_quote = true;
		reader->row.count = 0;
		measure_line(reader, reader->at, &reader->at);
		return 1;
	}
	reader->at = at;
	return lines;
}

static int read_rows(struct csv_reader *reader, table_row_fn take, void *data)
{
	for (;;) {
		int lines, r = fill_window(reader);

		if (r < 0 || reader->at == reader->len)
			return r;
		lines = read_row(reader);
		if (lines < 0)
			return lines;
		if (reader->row.count || reader->row.open_quote)
			r = take(data, &reader->row);
		if (r)
			return r;
		reader->row.line += lines;
	}
}

int csv_rows_read(struct utf8_file *file, char delimiter, table_row_fn take, void *data,
		  unsigned long *line)
{
	struct csv_reader *reader = calloc(1, sizeof(*reader));
	int r;

	if (!reader)
		return -ENOMEM;
	reader->file = file;
	reader->row = (struct table_row){ .line = 1, .cells = reader->cells };
	utf8_file_rewind(file);
	csv_init(&reader->parser, 0);
	csv_set_delim(&reader->parser, delimiter);
	r = read_rows(reader, take, data);
	*line = reader->row.line;
	csv_free(&reader->parser);
	free(reader);
	return r;
}
