// SPDX-License-Identifier: MIT
/* Loading a title list: the encoding, then the header, then the rows. */
#include <errno.h>
#include <stdlib.h>

#include "row.h"

struct loader {
	struct reporter reporter;
	struct header header;
	/* The header's row has gone by. */
	bool named;
	struct pubscan_titles *titles;
};

static int take_header(struct loader *loader, const struct table_row *row)
{
	char **names;

	/* The file has changed since the header was found. */
	if (row->count != loader->header.count)
		return -EAGAIN;
	names = calloc(row->count, sizeof(*names));
	if (!names)
		return -ENOMEM;
	titles_set_columns(loader->titles, names, row->count);
	loader->named = true;
	return header_names(&loader->header, row, names, &loader->reporter);
}

static int take_row(void *data, const struct table_row *row)
{
	struct loader *loader = data;

	if (row->line < loader->header.line)
		return 0;
	if (!loader->named)
		return take_header(loader, row);
	return row_take(loader->titles, &loader->header, row, &loader->reporter);
}

static int read_list(struct loader *loader, struct utf8_file *file)
{
	unsigned long line = 0;
	int r = header_find(file, &loader->header, &line);

	if (r == 0)
		r = csv_rows_read(file, loader->header.delimiter, take_row, loader, &line);
	if (r == -ENOENT) {
		problem_report(&loader->reporter, 0,
			       "start the list with a line such as code,title,periodicity",
			       "there is no header with a column code, issn, isbn, ean or gtin");
		return -EINVAL;
	}
	if (r == -EMSGSIZE) {
		problem_report(&loader->reporter, line, "shorten it, or close a quote left open",
			       "the row is longer than 64 KiB");
		return -EFBIG;
	}
	return r < 0 && r != -EINVAL ? problem_errno(&loader->reporter, r) : r;
}

int pubscan_titles_load(struct pubscan_titles **titles, const char *path, const char *encoding,
			pubscan_problem_fn report, void *data)
{
	struct loader loader = { .reporter = { path, report, data } };
	struct utf8_file *file;
	int r = utf8_file_open(&file, encoding, &loader.reporter);

	if (r < 0)
		return r;
	loader.titles = titles_new();
	r = loader.titles ? read_list(&loader, file) : problem_errno(&loader.reporter, -ENOMEM);
	utf8_file_close(file);
	if (r < 0)
		pubscan_titles_free(loader.titles);
	else
		*titles = loader.titles;
	return r;
}
