// SPDX-License-Identifier: MIT
#include "sources.h"

#include <string.h>

#include "host/common/path_watch.h"

int sources_note(struct tally *tally, const struct lists *lists,
		 const struct lists_overrides *paths, u64 time_ns)
{
	CLEANUP(freep)
	char *titles = pubscan_titles_count(lists->titles) ? realpath(paths->titles, NULL) : NULL;
	CLEANUP(freep)
	char *deliveries = lists->deliveries ? realpath(paths->deliveries, NULL) : NULL;

	return (int)sql_run(
		&tally->sql,
		"UPDATE tally SET titles = coalesce(?, titles), deliveries = coalesce(?, deliveries), judged_ns = ? WHERE closed IS NULL",
		"tti", titles, deliveries, (int64_t)time_ns);
}

int sources_recall(struct tally *tally, struct settings *settings)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;
	char *paths[] = { settings->titles, settings->deliveries };
	bool changed = false;

	TRY(sql_query(&tally->sql, &select, "SELECT titles, deliveries, judged_ns FROM tally", ""));
	TRY(sql_step(&tally->sql, select));
	for (int i = 0; i < 2; i++) {
		const char *path = sql_text(select, i);
		u64 changed_ns = path_last_change(path);

		if (changed_ns && strlen(path) < SETTING_MAX)
			snprintf(paths[i], SETTING_MAX, "%s", path);
		changed |= changed_ns > (u64)sqlite3_column_int64(select, 2);
	}
	return changed;
}
