// SPDX-License-Identifier: MIT
#include "tally.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>

#include "schema.h"
#include "locks.h"
#include "excerpt.h"

/* A desk goes on where the last one stopped, unless another is open and the copies may be its. */
static int join_desks(struct tally *tally)
{
	int64_t lock = TALLY_DESK_LOCK(tally->side);

	tally->inherited = TRY(sql_run(&tally->sql, "SELECT max(id) FROM copies", ""));
	tally->alone = locks_take(tally->lock_fd, lock) && !locks_is_taken(tally->lock_fd, lock);
	if (!tally->alone)
		tally->inherited = 0;
	return 0;
}

/* The last to leave makes it one plain file again, as a read-only folder needs. */
static void leave_file(struct sql *sql)
{
	sqlite3_busy_timeout(sql->db, 0);
	sqlite3_exec(sql->db, "PRAGMA main.journal_mode = DELETE", NULL, NULL, NULL);
}

/* Of the whole tally, or unless @first is 0, of the deliveries from that day to the @last. */
static int take_copy(struct sql *sql, int first, int last)
{
	struct sql copy = { 0 };
	int r = first ? sql_open(&copy, "", SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE) :
			sql_open_copy(&copy, "", sql);

	if (r == 0 && first)
		r = excerpt_fill(&copy, sqlite3_db_filename(sql->db, "main"), first, last);
	leave_file(sql);
	sql_close(sql);
	*sql = copy;
	return r ?: sql_execute(sql, "PRAGMA cache_size = -16000; PRAGMA temp.cache_size = -16000");
}

static int read_state(struct tally *tally)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;

	TRY(sql_query(&tally->sql, &select, "SELECT purpose, closed FROM tally", ""));
	if (!TRY(sql_step(&tally->sql, select)))
		return sql_fail(&tally->sql, -EINVAL, "its table `tally` has lost its row");
	snprintf(tally->purpose, sizeof(tally->purpose), "%s", sql_text(select, 0));
	snprintf(tally->closed, sizeof(tally->closed), "%s", sql_text(select, 1));
	return 0;
}

static int make_own_tables(struct sql *sql)
{
	return sql_execute(sql,
			   "CREATE TEMP TABLE counted_here (id INTEGER PRIMARY KEY);"
			   "CREATE TEMP TABLE taken_back (step, version, id, quantity, shelved)");
}

static int open_file(struct tally *tally, const char *path, enum tally_mode mode)
{
	struct sql *sql = &tally->sql;
	struct stat status;
	bool is_closed;
	int version;

	tally->was_emptied = stat(path, &status) == 0 && !status.st_size;
	TRY(sql_open(sql, path,
		     SQLITE_OPEN_READWRITE | (mode >= TALLY_CREATE ? SQLITE_OPEN_CREATE : 0)));
	tally->lock_fd = locks_open(path);
	tally->has_locks = true;
	version = TRY(schema_version(sql, mode >= TALLY_CREATE));
	is_closed = version >= 3 && TRY(sql_run(sql, "SELECT closed NOT NULL FROM tally", ""));
	tally->is_former = version == 3 && is_closed;
	tally->is_file = version == SCHEMA_VERSION || !(mode == TALLY_READ || is_closed);
	/* EXTRA also syncs the folder, without which a power cut can undo the last copy. */
	TRY(tally->is_file ?
		    sql_execute(sql, "PRAGMA synchronous = EXTRA; PRAGMA temp_store = MEMORY") :
		    take_copy(sql, 0, 0));
	if (version < SCHEMA_VERSION)
		TRY(schema_update(sql, mode >= TALLY_CREATE));
	TRY(read_state(tally));
	TRY(make_own_tables(sql));
	if (mode != TALLY_DESK || *tally->closed)
		return 0;
	/*
	 * With a write-ahead log, no reader blocks the desk. Each copy is also passed on to the
	 * main file at once, for those who copy only that.
	 */
	TRY(sql_execute(sql, "PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 1"));
	return join_desks(tally);
}

int tally_open(struct tally **tally, const char *path, enum tally_mode mode, enum tally_side side)
{
	const char *name = basename(path), *dot = strrchr(name, '.');
	struct tally *made = malloc(sizeof(*made));
	CLEANUP(freep) char *plain = NULL;

	*tally = made;
	if (!made)
		return -ENOMEM;
	*made = (struct tally){ .mode = mode, .side = side, .lock_fd = -1, .inherited = INT64_MAX };
	snprintf(made->name, sizeof(made->name), "%.*s",
		 (int)(dot > name ? (size_t)(dot - name) : strlen(name)), name);
	/* To SQLite, "", ":memory:" and "file:..." are no files. */
	if (asprintf(&plain, "%s%s", *path == '/' ? "" : "./", path) < 0)
		return sql_no_memory(&made->sql);
	return open_file(made, plain, mode);
}

const char *tally_error(const struct tally *tally)
{
	return tally ? tally->sql.error : "out of memory";
}

static int read_glance(struct sql *sql, const char *path, struct tally_glance *glance)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;
	int version;

	TRY(sql_open(sql, path, SQLITE_OPEN_READONLY));
	version = TRY(schema_version(sql, false));
	TRY(sql_query(
		sql, &select,
		version < 4 ?
			"SELECT purpose, closed, 0, '', '', previous FROM tally" :
			"SELECT purpose, closed, has_chain, iif(value = '', 'en', value), replaced, "
			"  (SELECT max(purpose) FROM predecessors) FROM tally "
			"LEFT JOIN preferences ON (name, supplier) = ('language', '')",
		""));
	TRY(sql_step(sql, select));
	snprintf(glance->purpose, sizeof(glance->purpose), "%s", sql_text(select, 0));
	snprintf(glance->previous, sizeof(glance->previous), "%s", sql_text(select, 5));
	glance->closed = sql_day(select, 1);
	glance->has_chain = sqlite3_column_int(select, 2);
	snprintf(glance->language, sizeof(glance->language), "%s", sql_text(select, 3));
	snprintf(glance->replaced_language, sizeof(glance->replaced_language), "%s",
		 sql_text(select, 4));
	return 0;
}

bool tally_glance(const char *path, struct tally_glance *glance)
{
	CLEANUP(freep) char *whole = realpath(path, NULL);
	struct sql sql = { 0 };
	int r;

	*glance = (struct tally_glance){ 0 };
	r = whole ? read_glance(&sql, whole, glance) : -errno;
	sql_close(&sql);
	return r >= 0;
}

int64_t tally_version(struct tally *tally)
{
	return sql_run(&tally->sql, "PRAGMA data_version", "") + tally->upheavals;
}

int tally_check_open(struct tally *tally)
{
	TRY(read_state(tally));
	if (!*tally->closed)
		return 0;
	snprintf(
		tally->sql.error, sizeof(tally->sql.error),
		"it was closed on %s, and never changes; go on in a new tally, with --after and this one",
		tally->closed);
	return -EROFS;
}

int tally_make_private(struct tally *tally, int first, int last)
{
	if (!tally->is_file)
		return 0;
	tally->is_file = false;
	TRY(take_copy(&tally->sql, first, last));
	return make_own_tables(&tally->sql);
}

static bool can_be_written(const struct tally *tally)
{
	g_autofree char *folder = g_path_get_dirname(sqlite3_db_filename(tally->sql.db, "main"));

	return !*tally->closed && !sqlite3_db_readonly(tally->sql.db, "main") &&
	       access(folder, W_OK) == 0;
}

/* Its pages stay in memory, so nothing of it reaches the file. */
static int begin_trial(struct tally *tally)
{
	if (tally->is_file && !can_be_written(tally))
		TRY(tally_make_private(tally, 0, 0));
	if (tally->is_file && !tally->is_on_trial) {
		TRY(sql_execute(&tally->sql, "PRAGMA cache_spill = OFF"));
		TRY(sql_begin(&tally->sql, true));
		tally->is_on_trial = true;
	}
	return sql_begin(&tally->sql, true);
}

int tally_begin(struct tally *tally)
{
	int r;

	if (tally->mode == TALLY_READ)
		return begin_trial(tally);
	TRY(sql_begin(&tally->sql, true));
	r = tally_check_open(tally);
	return r < 0 ? sql_end(&tally->sql, r) : 0;
}

int tally_end_reading(struct tally *tally, int result)
{
	result = sql_end(&tally->sql, result);
	if (tally->is_on_trial)
		sql_end(&tally->sql, -ECANCELED);
	tally->is_on_trial = false;
	return result;
}

int tally_note_day(struct tally *tally, int day)
{
	return (int)sql_run(
		&tally->sql,
		"UPDATE tally SET opened = ?1 WHERE opened IS NOT ?1 AND closed IS NULL", "d", day);
}

/* The trigger stops other programs. */
int tally_freeze(struct tally *tally, int day)
{
	TRY(sql_run(&tally->sql, "UPDATE tally SET closed = ?", "d", day));
	calendar_format(day, tally->closed);
	return sql_execute(&tally->sql, "CREATE TRIGGER closed BEFORE INSERT ON copies "
					"BEGIN SELECT raise(ABORT, 'the tally is closed'); END");
}

void tally_free(struct tally *tally)
{
	if (tally->is_on_trial)
		sql_end(&tally->sql, -ECANCELED);
	if (tally->is_file)
		leave_file(&tally->sql);
	sql_close(&tally->sql);
	if (tally->has_locks)
		locks_close(tally->lock_fd);
	free(tally);
}
