// SPDX-License-Identifier: MIT
#include "merged_cells.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* A merged cell further to the right keeps its value to its first row. */
#define COLUMNS_MAX 256

/* For each column, the merged cell that it is in, and its text once that has been read. */
struct filling {
	struct {
		unsigned long last_row;
		char *text;
	} columns[COLUMNS_MAX];
	size_t width;
};

static int by_first_row(const void *a, const void *b)
{
	const struct merged_cell *one = a, *other = b;

	return (one->first_row > other->first_row) - (one->first_row < other->first_row);
}

/* A day or a price holds for each row, but a count is of all of them together. */
static bool may_be_a_count(const char *text)
{
	size_t len = strspn(text, "-0123456789");

	return len && len <= 6 && (!text[len] || text[len] == ' ');
}

static int fill_row(struct filling *filling, unsigned long row, char *line, FILE *out,
		    uint64_t *room)
{
	line[strcspn(line, "\n")] = '\0';
	while (filling->width && filling->columns[filling->width - 1].last_row < row)
		filling->width--;
	for (size_t column = 0; column < filling->width; column++) {
		const char *cell = line ? strsep(&line, "\t") : "", *mark = "";
		char **text = &filling->columns[column].text;

		if (filling->columns[column].last_row >= row) {
			*text = *text ?: strdup(cell);
			if (!*text)
				return -ENOMEM;
			mark = !*cell && may_be_a_count(*text) ? MERGED_MARK : "";
			cell = *cell ? cell : *text;
		}
		if (strlen(mark) + strlen(cell) >= *room)
			return -EFBIG;
		*room -= strlen(mark) + strlen(cell) + 1;
		fprintf(out, "%s%s\t", mark, cell);
	}
	fprintf(out, "%s\n", line ?: "");
	return 0;
}

int merged_cells_fill(FILE *in, FILE *out, struct merged_cell *cells, size_t count, uint64_t *room)
{
	const struct merged_cell *next = cells;
	struct filling filling = { 0 };
	char *line = NULL;
	size_t size = 0;
	int r = 0;

	qsort(cells, count, sizeof(*cells), by_first_row);
	rewind(in);
	for (unsigned long row = 1; r == 0 && getline(&line, &size, in) > 0; row++) {
		for (; next < cells + count && next->first_row <= row; next++) {
			if (next->column >= COLUMNS_MAX)
				continue;
			free(filling.columns[next->column].text);
			filling.columns[next->column].text = NULL;
			filling.columns[next->column].last_row = next->last_row;
			filling.width =
				next->column < filling.width ? filling.width : next->column + 1;
		}
		r = fill_row(&filling, row, line, out, room);
	}
	for (size_t column = 0; column < COLUMNS_MAX; column++)
		free(filling.columns[column].text);
	free(line);
	return r;
}
