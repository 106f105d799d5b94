// SPDX-License-Identifier: MIT
#include "sources.h"

#include <string.h>

#include "host/common/path_watch.h"

/* NULL if one of them leads nowhere. */
static const char *resolve(const char *paths, char real[LIST_PATHS_SIZE])
{
	struct list_paths split;
	char path[PATH_MAX];

	*real = '\0';
	list_paths_split(&split, paths);
	for (size_t i = 0; i < split.count; i++)
		if (!realpath(split.each[i], path) || !list_paths_add(real, path))
			return NULL;
	return real;
}

int sources_note(struct tally *tally, const struct lists *lists, u64 time_ns)
{
	char titles[LIST_PATHS_SIZE], deliveries[LIST_PATHS_SIZE];

	return (int)sql_run(
		&tally->sql,
		"UPDATE tally SET titles = coalesce(?, titles), deliveries = coalesce(?, deliveries), judged_ns = ? WHERE closed IS NULL",
		"tti",
		pubscan_titles_count(lists->titles) ? resolve(lists->titles_origin.path, titles) :
						      NULL,
		lists->deliveries ? resolve(lists->deliveries_origin.path, deliveries) : NULL,
		(int64_t)time_ns);
}

/* 0 if one of them is not there. */
static u64 last_change(const char *paths)
{
	struct list_paths split;
	u64 last_ns = 0;

	list_paths_split(&split, paths);
	for (size_t i = 0; i < split.count; i++) {
		u64 changed_ns = path_last_change(split.each[i]);

		if (!changed_ns)
			return 0;
		last_ns = MAX(last_ns, changed_ns);
	}
	return last_ns;
}

int sources_recall(struct tally *tally, struct settings *settings)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;
	char *paths[] = { settings->titles, settings->deliveries };
	const size_t sizes[] = { sizeof(settings->titles), sizeof(settings->deliveries) };
	bool changed = false;

	TRY(sql_query(&tally->sql, &select, "SELECT titles, deliveries, judged_ns FROM tally", ""));
	TRY(sql_step(&tally->sql, select));
	for (int i = 0; i < 2; i++) {
		const char *path = sql_text(select, i);
		u64 changed_ns = last_change(path);

		if (changed_ns && strlen(path) < sizes[i])
			snprintf(paths[i], sizes[i], "%s", path);
		changed |= changed_ns > (u64)sqlite3_column_int64(select, 2);
	}
	return changed;
}
