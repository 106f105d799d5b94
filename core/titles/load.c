// SPDX-License-Identifier: MIT
#include "load.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/common/event.h"
#include "core/common/folder.h"
#include "core/common/input_file.h"
#include "core/table/describe.h"
#include "extra_names.h"
#include "row.h"

/* Each scan is looked up in them all. */
#define LISTS_MAX 100

struct loading {
	struct pubscan_titles *titles;
	struct table_source source;
	struct buffer lists;
};

static const struct table_kind title_table = {
	.wanted = COLUMN_RANGE(COLUMN_CODE, COLUMN_ADDON2),
	.example = "code,title,periodicity",
};

static int name_extra_columns(struct title_list *list, const struct table *table)
{
	size_t count = table->header.count;
	char **names = calloc(count, sizeof(*names));

	if (!names)
		return -ENOMEM;
	list->columns = names;
	list->n_columns = count;
	for (size_t i = 0; i < count; i++) {
		names[i] = strdup(table->header.names[i]);
		if (!names[i])
			return -ENOMEM;
	}
	return extra_names_make(names, count);
}

static int read_rows(struct title_list *list, struct table *table)
{
	const struct reporter *reporter = &table->source.reporter;
	int r;

	list->path = strdup(reporter->path);
	r = list->path ? pubscan_event_new(&list->layout) ?: name_extra_columns(list, table) :
			 -ENOMEM;
	if (r < 0)
		return problem_errno(reporter, r);
	r = table_read(table, row_take, list);
	if (r < 0)
		return r;
	table_describe(table, list->layout);
	r = event_finish(list->layout);
	return r < 0 ? problem_errno(reporter, r) : 0;
}

static void note_failure(struct pubscan_titles *titles, int error)
{
	titles->bad_files++;
	titles->error = titles->error ?: error;
}

static int add_list(void *data, const char *path)
{
	struct loading *loading = data;
	struct table_source source = loading->source;
	struct title_list list = { 0 };
	struct table table;
	int r;

	source.reporter.path = path;
	r = input_file_open(&source.reporter);
	list.hash = r < 0 ? 0 : input_file_hash(r, &(off_t){ 0 });
	r = table_open(&table, &title_table, &source, r) ?: read_rows(&list, &table);
	table_close(&table);
	if (r == 0 && buffer_append(&loading->lists, &list, sizeof(list)) < 0)
		r = problem_errno(&source.reporter, -ENOMEM);
	if (r < 0) {
		title_list_clear(&list);
		note_failure(loading->titles, r);
	}
	return 0;
}

static int is_a_list(const struct dirent *entry)
{
	const char *name = entry->d_name;

	return folder_is_list_name(name) && strncasecmp(name, "README", 6) != 0 &&
	       strcasecmp(name, "Thumbs.db") != 0 && strcasecmp(name, "desktop.ini") != 0;
}

int titles_visit_files(const char *path, int (*visit)(void *data, const char *path), void *data)
{
	static const struct folder_rules rules = { is_a_list, folder_by_bytes, LISTS_MAX };

	return folder_exists(path) ? folder_visit(path, &rules, visit, data) : visit(data, path);
}

static void add_path(struct loading *loading, const char *path)
{
	int r = titles_visit_files(path, add_list, loading);

	loading->source.reporter.path = path;
	if (r == -E2BIG)
		problem_report(&loading->source.reporter, 0, "join some, or move them out",
			       "the folder has more than %d lists", LISTS_MAX);
	else if (r < 0)
		problem_errno(&loading->source.reporter, r);
	if (r < 0)
		note_failure(loading->titles, r);
}

int titles_load(struct pubscan_titles **titles, const char *const *paths, size_t n_paths,
		const struct table_source *source)
{
	struct loading loading = { calloc(1, sizeof(**titles)), *source, { 0 } };

	loading.source.reporter.path = *paths;
	if (!loading.titles)
		return problem_errno(&loading.source.reporter, -ENOMEM);
	loading.source.is_one_of_several = n_paths > 1 || folder_exists(*paths);
	for (size_t i = 0; i < n_paths; i++)
		add_path(&loading, paths[i]);
	loading.titles->lists = (struct title_list *)loading.lists.bytes;
	loading.titles->n_lists = loading.lists.len / sizeof(struct title_list);
	titles_finish(loading.titles);
	*titles = loading.titles;
	return 0;
}

size_t titles_report_empty(const struct pubscan_titles *titles, pubscan_problem_fn report,
			   void *data)
{
	size_t count = 0;

	for (size_t i = 0; i < titles->n_lists; i++) {
		if (titles->lists[i].count)
			continue;
		count++;
		problem_report(
			&(struct reporter){ titles->lists[i].path, report, data, NULL }, 0,
			"export it again; to empty it on purpose, remove the file, or let titles name an empty folder",
			"the list has no titles");
	}
	return count;
}

int pubscan_titles_load_columns(struct pubscan_titles **titles, const char *path,
				const char *encoding, const char *columns,
				pubscan_problem_fn report, void *data)
{
	struct table_source source = { { path, report, data, NULL }, encoding, .choices = columns };
	struct pubscan_titles *made = NULL;
	int r = titles_load(&made, &path, 1, &source);

	if (made && made->error)
		r = made->error;
	if (r < 0)
		pubscan_titles_free(made);
	else
		*titles = made;
	return r;
}

int pubscan_titles_load(struct pubscan_titles **titles, const char *path, const char *encoding,
			pubscan_problem_fn report, void *data)
{
	return pubscan_titles_load_columns(titles, path, encoding, NULL, report, data);
}
