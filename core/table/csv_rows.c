// SPDX-License-Identifier: MIT
#include "csv_rows.h"

#include <csv.h>
#include <errno.h>
#include <stdlib.h>

#include "core/common/input_file.h"
#include "core/common/text.h"

/* A row, and the CR LF after it. */
#define LOOK_AHEAD (TABLE_ROW_MAX + 2)
#define WINDOW (4 * TABLE_ROW_MAX)

struct csv_reader {
	struct utf8_file *file;
	struct csv_parser parser;
	char delimiter;
	size_t width;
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
	while (!reader->at_end && reader->len < WINDOW - TABLE_ROW_MAX) {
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

static void start_row(struct csv_reader *reader)
{
	reader->row_ended = reader->row.open_quote = false;
	reader->n_cells = reader->text_len = reader->row.count = 0;
}

/* The first quote in @text that is not doubled, or @end. */
static const char *find_lone_quote(const char *text, const char *end)
{
	for (; text < end; text++)
		if (*text == '"' && (++text == end || *text != '"'))
			return text - 1;
	return end;
}

static const char *skip_spaces(const char *text, const char *end)
{
	while (text < end && *text == ' ')
		text++;
	return text;
}

/* Adds the cell that stands properly between the quotes at @open and @close. */
static void add_quoted_cell(struct csv_reader *reader, const char *open, const char *close)
{
	char *cell = reader->text + reader->text_len;
	size_t len = 0;

	for (const char *from = open + 1; from < close; from += 1 + (*from == '"'))
		cell[len++] = *from;
	on_cell(cell, len, reader);
}

/*
 * Many exports quote nothing, so a quote that does not enclose its cell is part of the text, as in
 * "Read On": Beginnings. Reads one line in that way. Returns whether that is surely what it means.
 */
static bool split_plainly(struct csv_reader *reader, const char *text, size_t len)
{
	const char *end = text + len;
	bool sure = false;

	start_row(reader);
	for (const char *stop; text <= end; text = stop + 1) {
		const char *open = skip_spaces(text, end), *close = end;
		bool quoted = open < end && *open == '"';

		stop = memchr(open, reader->delimiter, end - open) ?: end;
		if (quoted)
			close = find_lone_quote(open + 1, end);
		if (close < end) {
			const char *after = skip_spaces(close + 1, end);

			if (after == end || *after == reader->delimiter) {
				add_quoted_cell(reader, open, close);
				stop = after;
				continue;
			}
			/* In "12" single", the outer quotes still enclose the cell. */
			sure |= close < stop &&
				(stop[-1] != '"' || find_lone_quote(close + 1, stop) < stop - 1);
		} else if (quoted) {
			reader->row.open_quote = true;
			/* No cell that goes on over several lines has a tab in it. */
			sure |= reader->delimiter == '\t' && stop < end;
		}
		on_cell((char *)open, stop - open, reader);
	}
	return sure && (!reader->width || reader->row.count <= reader->width);
}

/*
 * Reads a row by the rules of CSV, and returns how many lines it took, or 0 if it breaks them. The
 * first line may be sloppy, as in 12" single. Further ones must be strict: else a stray quote would
 * silently swallow the rows up to the next.
 */
static int read_quoted_row(struct csv_reader *reader)
{
	size_t at = reader->at, next;
	int lines = 0;

	start_row(reader);
	for (; !reader->row_ended; at = next) {
		size_t len = measure_line(reader, at, &next);

		csv_set_opts(&reader->parser, CSV_REPALL_NL | (lines++ ? CSV_STRICT : 0));
		if (at < reader->len && at + len - reader->at <= TABLE_ROW_MAX &&
		    parse_line(reader, reader->window + at, len))
			continue;
		lines = csv_error(&reader->parser) == CSV_ENOMEM ? -ENOMEM : 0;
		csv_fini(&reader->parser, NULL, NULL, NULL);
		return lines;
	}
	reader->at = at;
	return lines;
}

/* Returns how many lines the row took. */
static int read_row(struct csv_reader *reader)
{
	const char *text = reader->window + reader->at;
	size_t next, len = measure_line(reader, reader->at, &next);

	if (len > TABLE_ROW_MAX)
		return -EMSGSIZE;
	if (!split_plainly(reader, text, len) && memchr(text, '"', len)) {
		int lines = read_quoted_row(reader);

		if (lines)
			return lines;
		split_plainly(reader, text, len);
	}
	reader->at = next;
	return 1;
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
		if (reader->row.count)
			r = take(data, &reader->row);
		if (r)
			return r;
		reader->row.line += lines;
	}
}

int csv_rows_read(struct utf8_file *file, char delimiter, size_t width, table_row_fn take,
		  void *data, unsigned long *line)
{
	struct csv_reader *reader = calloc(1, sizeof(*reader));
	int r;

	if (!reader)
		return -ENOMEM;
	reader->file = file;
	reader->delimiter = delimiter;
	reader->width = width;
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
