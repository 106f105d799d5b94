// SPDX-License-Identifier: MIT
#include "follow.h"
#include "handed_on.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* Copies that were sent before that can hardly come again. */
#define LATELY_DAYS 62

DEFINE_CLEANUP(DIR *, closedir)

/* Each query is given the closed tally's purpose and its day of closing. */
static const struct handed_on tables[] = {
	{ "INSERT INTO returned",
	  "SELECT gtin, addon, day, issue_day, has_successor, supplier, copies, keep_until, "
	  "  coalesce(origin, ?1) AS origin FROM returned WHERE coalesce(keep_until, ?2) >= ?2" },
	{ "INSERT INTO arrived", "SELECT " ARRIVED_COLUMNS ", coalesce(origin, ?1) AS origin "
				 "FROM arrived WHERE day >= date(?2, '-2 years')" },
	{ "INSERT INTO arrived", "SELECT *, ?1 AS origin FROM (" SUMS_OF_PILES ") "
				 "WHERE day >= date(?2, '-2 years')" },
	{ "INSERT INTO predecessors",
	  "SELECT * FROM predecessors UNION SELECT purpose, closed FROM tally" },
	{ "INSERT OR IGNORE INTO preferences", "SELECT * FROM preferences" },
};

/* What came from the same tallies before is replaced, and what no copy can touch stays behind. */
static int take_over(struct tally *tally, struct tally *previous)
{
	g_autoptr(GPtrArray) origins = g_ptr_array_new_with_free_func(g_free);
	struct sql *from = &previous->sql, *to = &tally->sql;

	if (sql_texts(from, origins,
		      "SELECT origin FROM returned UNION SELECT origin FROM arrived UNION SELECT ?",
		      "t", previous->purpose) < 0)
		return sql_fail(to, -EIO, tally_error(previous));
	for (guint i = 0; i < origins->len; i++) {
		TRY(sql_run(to, "DELETE FROM returned WHERE origin = ?", "t", origins->pdata[i]));
		TRY(sql_run(to, "DELETE FROM arrived WHERE origin = ?", "t", origins->pdata[i]));
	}
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++) {
		CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;

		if (sql_query(from, &rows, tables[i].select, "tt", previous->purpose,
			      previous->closed) < 0)
			return sql_fail(to, -EIO, tally_error(previous));
		TRY(sql_copy_rows(to, tables[i].insert, rows));
	}
	return sql_execute(
		to, "DELETE FROM predecessors "
		    "WHERE closed < (SELECT max(closed) FROM predecessors) "
		    "OR rowid NOT IN (SELECT min(rowid) FROM predecessors GROUP BY purpose)");
}

int follow_tally(struct tally *tally, struct tally *previous)
{
	if (!*previous->closed)
		return sql_fail(&tally->sql, -EINVAL,
				"the tally before it is still open; close that first");
	TRY(tally_begin(tally));
	return sql_end(&tally->sql, take_over(tally, previous));
}

static const char *ending_of(const char *name)
{
	return strrchr(name, '.') ?: "";
}

/* Returns the day on which it was closed, or 0 if it is nothing that @tally has missed. */
static int check_neighbour(struct tally *tally, const char *path, int today)
{
	struct tally_glance glance;
	struct stat status;

	if (stat(path, &status) < 0 || !S_ISREG(status.st_mode) || !tally_glance(path, &glance) ||
	    glance.closed < today - LATELY_DAYS)
		return 0;
	return TRY(sql_run(&tally->sql,
			   "SELECT has_chain OR EXISTS (SELECT 1 FROM predecessors "
			   "  WHERE purpose = ? OR closed > ?) FROM tally",
			   "td", glance.purpose, glance.closed)) ?
		       0 :
		       glance.closed;
}

int follow_find_missed(struct tally *tally, const char *path, int today, char missed[PATH_MAX])
{
	const char *name = basename(path);
	CLEANUP(closedirp) DIR *folder = NULL;
	char other[PATH_MAX];
	int latest = 0;

	snprintf(other, sizeof(other), "%.*s.", (int)(name - path), path);
	folder = opendir(other);
	for (const struct dirent *entry; folder && (entry = readdir(folder));) {
		int closed;

		/* Closing one of SQLite's own files would end its locks. */
		if (strncmp(entry->d_name, name, strlen(name)) == 0 &&
		    strchr("-", entry->d_name[strlen(name)]))
			continue;
		if (strcmp(ending_of(entry->d_name), ending_of(name)) != 0)
			continue;
		snprintf(other, sizeof(other), "%.*s%s", (int)(name - path), path, entry->d_name);
		closed = TRY(check_neighbour(tally, other, today));
		if (closed > latest ||
		    (closed && closed == latest && strverscmp(other, missed) > 0)) {
			latest = closed;
			memcpy(missed, other, sizeof(other));
		}
	}
	return latest > 0;
}
