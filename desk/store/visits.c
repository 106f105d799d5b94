// SPDX-License-Identifier: MIT
#include "visits.h"

#include <string.h>

#include "client/language/language.h"
#include "locks.h"

static int add_visit(struct tally *tally, const char *scanner)
{
	tally->visit = TRY(sql_run(
		&tally->sql, "INSERT INTO visits (scanner, incoming) VALUES (?, ?) RETURNING id",
		"ti", scanner, (int64_t)tally->side));
	/* Before the commit, so that no one sees the row without its lock. */
	locks_take(tally->lock_fd, tally->visit);
	return 0;
}

int visits_begin(struct tally *tally, const char *scanner)
{
	TRY(tally_begin(tally));
	return sql_end(&tally->sql, add_visit(tally, scanner));
}

/* The first desk of this side after @id that died, or 0. */
static int64_t next_dead(struct tally *tally, int64_t id)
{
	do
		id = TRY(sql_run(&tally->sql,
				 "SELECT min(id) FROM visits WHERE id > ? AND incoming = ?", "ii",
				 id, (int64_t)tally->side));
	while (id && (id == tally->visit || locks_is_taken(tally->lock_fd, id)));
	return id;
}

static int remove_visit(struct tally *tally, int64_t id)
{
	return (int)sql_run(&tally->sql, "DELETE FROM visits WHERE id = ?", "i", id);
}

/* A desk that is not alone gets only the scans of the scanners that it has claimed. */
static int take_place_of(struct tally *tally, int64_t id, visits_reach_fn reaches, void *data)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;
	char cursor[80];

	TRY(sql_query(
		&tally->sql, &row,
		"SELECT dead.cursor, (SELECT cursor FROM copies WHERE cursor NOT NULL AND incoming = dead.incoming "
		"  AND (dead.scanner IS NULL OR scanner = dead.scanner) ORDER BY id DESC LIMIT 1) "
		"FROM visits AS dead, visits AS own WHERE dead.id = ? AND own.id = ? "
		"AND (own.scanner = dead.scanner OR (own.scanner IS NULL AND ?))",
		"iii", id, tally->visit, (int64_t)tally->alone));
	if (!TRY(sql_step(&tally->sql, row)))
		return 0;
	snprintf(cursor, sizeof(cursor), "%s", sql_text(row, 0));
	/* The last scan that was counted stands in for the start, if it is of the same backlog. */
	if (!reaches(data, cursor) &&
	    (strncmp(cursor, sql_text(row, 1), strcspn(cursor, "-") + 1) != 0 ||
	     !reaches(data, sql_text(row, 1))))
		return 0;
	TRY(sql_run(&tally->sql, "UPDATE visits SET cursor = min(cursor, ?) WHERE id = ?", "ti",
		    cursor, tally->visit));
	return remove_visit(tally, id);
}

static int take_places(struct tally *tally, const char *cursor, visits_reach_fn reaches, void *data)
{
	TRY(sql_run(&tally->sql, "UPDATE visits SET cursor = ? WHERE id = ?", "ti", cursor,
		    tally->visit));
	for (int64_t id = 0; (id = TRY(next_dead(tally, id)));)
		TRY(take_place_of(tally, id, reaches, data));
	return 0;
}

int visits_take_over(struct tally *tally, const char *cursor, visits_reach_fn reaches, void *data)
{
	TRY(tally_begin(tally));
	return sql_end(&tally->sql, take_places(tally, cursor, reaches, data));
}

int visits_end(struct tally *tally)
{
	return tally->visit ? remove_visit(tally, tally->visit) : 0;
}

int visits_doubt(struct tally *tally, char doubt[VISITS_DOUBT_SIZE])
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;
	int64_t id = TRY(next_dead(tally, 0));

	*doubt = '\0';
	TRY(sql_query(&tally->sql, &row, "SELECT started FROM visits WHERE id = ?", "i", id));
	if (!TRY(sql_step(&tally->sql, row)))
		return 0;
	snprintf(
		doubt, VISITS_DOUBT_SIZE,
		_("the desk that was started on %.20s was not ended cleanly, so its last scans may be missing; check the counts of what was scanned last"),
		sql_text(row, 0));
	return 1;
}

int visits_settle(struct tally *tally)
{
	for (int64_t id = 0; (id = TRY(next_dead(tally, id)));)
		TRY(remove_visit(tally, id));
	return 0;
}
