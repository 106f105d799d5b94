// SPDX-License-Identifier: MIT
#include "load.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/common/event.h"
#include "core/common/input_file.h"
#include "core/table/describe.h"
#include "extra_names.h"
#include "row.h"

static const struct table_kind title_list = {
	.wanted = COLUMN_RANGE(COLUMN_CODE, COLUMN_ADDON2),
	.example = "code,title,periodicity",
};

static int name_extra_columns(struct pubscan_titles *titles, const struct table *table)
{
	size_t count = table->header.count;
	char **names = calloc(count, sizeof(*names));

	if (!names)
		return -ENOMEM;
	titles_set_columns(titles, names, count);
	for (size_t i = 0; i < count; i++) {
		names[i] = strdup(table->header.names[i]);
		if (!names[i])
			return -ENOMEM;
	}
	return extra_names_make(names, count);
}

static int read_list(struct pubscan_titles *titles, struct table *table)
{
	int r = titles ? name_extra_columns(titles, table) : -ENOMEM;

	if (r < 0)
		return problem_errno(&table->source.reporter, r);
	r = table_read(table, row_take, titles);
	if (r < 0)
		return r;
	table_describe(table, titles_layout(titles));
	r = event_finish(titles_layout(titles));
	return r < 0 ? problem_errno(&table->source.reporter, r) : 0;
}

int titles_load(struct pubscan_titles **titles, const struct table_source *source)
{
	struct pubscan_titles *made = titles_new();
	struct table table;
	int r = table_open(&table, &title_list, source, input_file_open(&source->reporter)) ?:
			read_list(made, &table);

	table_close(&table);
	if (r < 0)
		pubscan_titles_free(made);
	else
		*titles = made;
	return r;
}

int pubscan_titles_load_columns(struct pubscan_titles **titles, const char *path,
				const char *encoding, const char *columns,
				pubscan_problem_fn report, void *data)
{
	return titles_load(titles, &(struct table_source){ { path, report, data, NULL },
							   encoding,
							   .choices = columns });
}

int pubscan_titles_load(struct pubscan_titles **titles, const char *path, const char *encoding,
			pubscan_problem_fn report, void *data)
{
	return pubscan_titles_load_columns(titles, path, encoding, NULL, report, data);
}
