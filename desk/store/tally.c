// SPDX-License-Identifier: MIT
#include "tally.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "schema.h"

#define BUSY_MS 10000
/* Each open desk holds a shared lock on this byte, which is far from SQLite's own. */
#define DESK_LOCK_AT 0x50000000

/* A desk goes on where the last one stopped, unless another is open and the copies may be its. */
static int join_desks(struct tally *tally, const char *path)
{
	struct flock ours = { .l_type = F_RDLCK, .l_start = DESK_LOCK_AT, .l_len = 1 },
		     other = ours;

	tally->inherited = TRY(sql_run(&tally->sql, "SELECT max(id) FROM copies", ""));
	other.l_type = F_WRLCK;
	tally->lock_fd = open(path, O_RDONLY | O_CLOEXEC);
	tally->alone = tally->lock_fd >= 0 && fcntl(tally->lock_fd, F_OFD_SETLK, &ours) == 0 &&
		       fcntl(tally->lock_fd, F_OFD_GETLK, &other) == 0 && other.l_type == F_UNLCK;
	if (!tally->alone)
		tally->inherited = 0;
	return 0;
}

static int open_database(struct sql *sql, const char *path, int flags)
{
	if (sqlite3_open_v2(path, &sql->db, SQLITE_OPEN_READWRITE | flags, NULL) != SQLITE_OK)
		return sql_error(sql);
	sqlite3_busy_timeout(sql->db, BUSY_MS);
	return sql_execute(sql, "PRAGMA trusted_schema = OFF");
}

/* The last to leave makes it one plain file again, as a read-only folder needs. */
static void leave_file(struct sql *sql)
{
	sqlite3_busy_timeout(sql->db, 0);
	sqlite3_exec(sql->db, "PRAGMA main.journal_mode = DELETE", NULL, NULL, NULL);
}

/* The copy has no name. It is in memory while it is small, and then in a temporary file. */
static int take_copy(struct sql *sql)
{
	struct sql copy = { 0 };
	int r = open_database(&copy, "", SQLITE_OPEN_CREATE);
	sqlite3_backup *backup =
		r < 0 ? NULL : sqlite3_backup_init(copy.db, "main", sql->db, "main");

	if (backup && sqlite3_backup_step(backup, -1) != SQLITE_DONE)
		r = -EIO;
	if (sqlite3_backup_finish(backup) != SQLITE_OK || !backup || r < 0)
		r = sql_error(&copy);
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

static int open_file(struct tally *tally, const char *path, enum tally_mode mode)
{
	struct sql *sql = &tally->sql;

	TRY(open_database(sql, path, mode == TALLY_DESK ? SQLITE_OPEN_CREATE : 0));
	if (mode == TALLY_READ) {
		TRY(schema_check(sql));
		TRY(take_copy(sql));
	} else {
		/* EXTRA also syncs the folder, without which a power cut can undo the last copy. */
		TRY(sql_execute(sql, "PRAGMA synchronous = EXTRA; PRAGMA temp_store = MEMORY"));
	}
	TRY(schema_update(sql, mode == TALLY_DESK));
	tally->is_file = mode != TALLY_READ;
	TRY(read_state(tally));
	TRY(sql_execute(sql, "CREATE TEMP TABLE counted_here (id INTEGER PRIMARY KEY)"));
	if (mode != TALLY_DESK || *tally->closed)
		return 0;
	/*
	 * With a write-ahead log, no reader blocks the desk. Each copy is also passed on to the
	 * main file at once, for those who copy only that.
	 */
	TRY(sql_execute(sql, "PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 1"));
	return join_desks(tally, path);
}

int tally_open(struct tally **tally, const char *path, enum tally_mode mode)
{
	const char *name = basename(path), *dot = strrchr(name, '.');
	struct tally *made = malloc(sizeof(*made));
	CLEANUP(freep) char *plain = NULL;

	*tally = made;
	if (!made)
		return -ENOMEM;
	*made = (struct tally){ .lock_fd = -1, .inherited = INT64_MAX };
	snprintf(made->name, sizeof(made->name), "%.*s",
		 (int)(dot > name ? (size_t)(dot - name) : strlen(name)), name);
	/* To SQLite, "", ":memory:" and "file:..." are no files. */
	if (asprintf(&plain, "%s%s", *path == '/' ? "" : "./", path) < 0)
		return sql_fail(&made->sql, -ENOMEM, "out of memory");
	return open_file(made, plain, mode);
}

const char *tally_error(const struct tally *tally)
{
	return tally ? tally->sql.error : "out of memory";
}

int tally_begin(struct tally *tally)
{
	struct sql *sql = &tally->sql;
	int r;

	TRY(sql_execute(sql, "BEGIN IMMEDIATE"));
	r = read_state(tally);
	if (r == 0 && *tally->closed) {
		snprintf(
			sql->error, sizeof(sql->error),
			"it was closed on %s, and never changes; count further copies in a new tally, with --after and this one",
			tally->closed);
		r = -EROFS;
	}
	return r < 0 ? sql_end(sql, r) : 0;
}

void tally_free(struct tally *tally)
{
	if (tally->is_file)
		leave_file(&tally->sql);
	sql_close(&tally->sql);
	/* Only now, since closing any descriptor of the file ends SQLite's locks. */
	closep(&tally->lock_fd);
	free(tally);
}
