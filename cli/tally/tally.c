// SPDX-License-Identifier: MIT
#include "tally.h"

#include <errno.h>
#include <fcntl.h>

#include "host/event/field.h"
#include "schema.h"

#define BUSY_MS 10000
/* Each open desk holds a shared lock on this byte, which is far from SQLite's own. */
#define DESK_LOCK_AT 0x50000000

/* What makes copies one line. */
#define LINE "gtin, addon, issue, status, price, currency, iif(gtin = '', raw, '')"
#define SELECT_LINES                                                                           \
	"SELECT title, code, iif(gtin = '', raw, gtin || iif(addon = '', '', '+' || addon)), " \
	"issue, issue_start, status, price, currency, gtin <> '', total(NOT undone), max(id) " \
	"FROM copies "

struct tally {
	struct sql sql;
	bool is_tally;
	/* For a desk: the descriptor with its lock, and the purpose of its claims. */
	int lock_fd;
	char purpose[64];
	/* No other desk was open when this one came. */
	bool alone;
	/* The copies up to this id may be taken back, besides those counted since opening. */
	int64_t inherited;
};

/* A desk goes on where the last one stopped, unless another is open and the copies may be its. */
static int join_desks(struct tally *tally, const char *path)
{
	struct flock ours = { .l_type = F_RDLCK, .l_start = DESK_LOCK_AT, .l_len = 1 },
		     other = ours;

	TRY(sql_query_number(&tally->sql, "SELECT max(id) FROM copies", &tally->inherited));
	other.l_type = F_WRLCK;
	tally->lock_fd = open(path, O_RDONLY | O_CLOEXEC);
	tally->alone = tally->lock_fd >= 0 && fcntl(tally->lock_fd, F_OFD_SETLK, &ours) == 0 &&
		       fcntl(tally->lock_fd, F_OFD_GETLK, &other) == 0 && other.l_type == F_UNLCK;
	if (!tally->alone)
		tally->inherited = 0;
	return 0;
}

static int open_desk(struct tally *tally, const char *path)
{
	CLEANUP(sqlite3_finalizep) sqlite3_stmt *select = NULL;

	/*
	 * With a write-ahead log, no reader blocks the desk. Each copy is also passed on to the
	 * main file at once, for those who copy only that.
	 */
	TRY(sql_execute(&tally->sql, "PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 1"));
	TRY(join_desks(tally, path));
	TRY(sql_prepare(&tally->sql, "SELECT purpose FROM tally", &select));
	if (!TRY(sql_step(&tally->sql, select)))
		return sql_fail(&tally->sql, -EINVAL, "its table `tally` has lost its row");
	snprintf(tally->purpose, sizeof(tally->purpose), "%s", sqlite3_column_text(select, 0));
	return 0;
}

int tally_open(struct tally **tally, const char *path, bool desk)
{
	struct tally *made = malloc(sizeof(*made));
	CLEANUP(freep) char *plain = NULL;

	*tally = made;
	if (!made)
		return -ENOMEM;
	*made = (struct tally){ .lock_fd = -1, .inherited = INT64_MAX };
	/* To SQLite, "", ":memory:" and "file:..." are no files. */
	if (asprintf(&plain, "%s%s", *path == '/' ? "" : "./", path) < 0)
		return sql_fail(&made->sql, -ENOMEM, "out of memory");
	if (sqlite3_open_v2(plain, &made->sql.db,
			    SQLITE_OPEN_READWRITE | (desk ? SQLITE_OPEN_CREATE : 0),
			    NULL) != SQLITE_OK)
		return sql_error(&made->sql);
	sqlite3_busy_timeout(made->sql.db, BUSY_MS);
	/* EXTRA also syncs the folder, without which a power cut can undo the last copy. */
	TRY(sql_execute(&made->sql, "PRAGMA synchronous = EXTRA; PRAGMA trusted_schema = OFF;"
				    "PRAGMA temp_store = MEMORY"));
	TRY(schema_check(&made->sql, desk));
	made->is_tally = true;
	TRY(sql_execute(&made->sql, "CREATE TEMP TABLE counted_here (id INTEGER PRIMARY KEY)"));
	return desk ? open_desk(made, plain) : 0;
}

const char *tally_error(const struct tally *tally)
{
	return tally ? tally->sql.error : "out of memory";
}

const char *tally_purpose(const struct tally *tally)
{
	return tally->purpose;
}

bool tally_desk_is_alone(const struct tally *tally)
{
	return tally->alone;
}

void tally_close(struct tally *tally)
{
	/* The last to leave makes it one plain file again, as a read-only folder needs. */
	if (tally->is_tally) {
		sqlite3_busy_timeout(tally->sql.db, 0);
		sql_execute(&tally->sql, "PRAGMA main.journal_mode = DELETE");
	}
	sqlite3_close(tally->sql.db);
	/* Only now, since closing any descriptor of the file ends SQLite's locks. */
	closep(&tally->lock_fd);
	free(tally);
}

/* Runs a statement that has one number in it. *@result is its first value, or 0. */
static int run_with(struct tally *tally, const char *text, int64_t number, int64_t *result)
{
	CLEANUP(sqlite3_finalizep) sqlite3_stmt *statement = NULL;

	TRY(sql_prepare(&tally->sql, text, &statement));
	sqlite3_bind_int64(statement, 1, number);
	return sql_finish(&tally->sql, statement, result);
}

static int visit_lines(struct tally *tally, sqlite3_stmt *select, tally_line_fn visit, void *data)
{
	while (TRY(sql_step(&tally->sql, select))) {
		struct tally_line line = { .is_gtin = sqlite3_column_int(select, 8),
					   .copies = sqlite3_column_int64(select, 9) };
		const char **texts[] = { &line.title, &line.code,	 &line.barcode,
					 &line.issue, &line.issue_start, &line.status,
					 &line.price, &line.currency };

		for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
			*texts[i] = (const char *)sqlite3_column_text(select, (int)i) ?: "";
		visit(data, &line);
	}
	return 0;
}

/* Returns whether there is a copy @id. */
static int visit_line_of(struct tally *tally, int64_t id, tally_line_fn visit, void *data)
{
	CLEANUP(sqlite3_finalizep) sqlite3_stmt *select = NULL;

	TRY(sql_prepare(&tally->sql,
			SELECT_LINES "WHERE (" LINE ") = (SELECT " LINE
				     " FROM copies WHERE id = ?) "
				     "GROUP BY gtin",
			&select));
	sqlite3_bind_int64(select, 1, id);
	TRY(visit_lines(tally, select, visit, data));
	return id != 0;
}

int tally_has_scan(struct tally *tally, const char *cursor)
{
	CLEANUP(sqlite3_finalizep) sqlite3_stmt *select = NULL;

	TRY(sql_prepare(&tally->sql, "SELECT 1 FROM copies WHERE cursor = ?", &select));
	sqlite3_bind_text(select, 1, cursor, -1, SQLITE_STATIC);
	return sql_step(&tally->sql, select);
}

int tally_add(struct tally *tally, const struct pubscan_event *event, const char *status,
	      tally_line_fn visit, void *data)
{
	CLEANUP(sqlite3_finalizep) sqlite3_stmt *insert = NULL;
	int64_t id;

	/* Each parameter but the first two is named after the field that it takes. */
	TRY(sql_prepare(
		&tally->sql,
		"INSERT OR IGNORE INTO copies (status, seq, cursor, scanner, raw, gtin, addon, title, "
		"issue, issue_start, issue_end, price, currency, code) "
		"VALUES (?1, nullif(?2, 0), nullif(:cursor, ''), "
		":scanner, :raw, :gtin, :addon, :title, :issue, "
		":issue_start, :issue_end, :price, :currency, CASE "
		"WHEN :issn <> '' THEN 'ISSN ' || :issn WHEN :isbn <> '' THEN 'ISBN ' || :isbn "
		"WHEN :ismn <> '' THEN 'ISMN ' || :ismn ELSE '' END) RETURNING id",
		&insert));
	sqlite3_bind_text(insert, 1, status, -1, SQLITE_STATIC);
	sqlite3_bind_int64(insert, 2, field_number(event, "seq"));
	for (int i = 3; i <= sqlite3_bind_parameter_count(insert); i++)
		sqlite3_bind_text(insert, i,
				  field_text(event, sqlite3_bind_parameter_name(insert, i) + 1), -1,
				  SQLITE_STATIC);
	TRY(sql_finish(&tally->sql, insert, &id));
	if (id)
		TRY(run_with(tally, "INSERT INTO counted_here VALUES (?)", id, &(int64_t){ 0 }));
	return visit_line_of(tally, id, visit, data);
}

int tally_undo(struct tally *tally, tally_line_fn visit, void *data)
{
	int64_t id;

	TRY(run_with(tally,
		     "UPDATE copies SET undone = 1 WHERE id = (SELECT max(id) FROM copies "
		     "WHERE NOT undone AND (id <= ? OR id IN counted_here)) RETURNING id",
		     tally->inherited, &id));
	return visit_line_of(tally, id, visit, data);
}

int tally_read(struct tally *tally, tally_line_fn visit, void *data)
{
	CLEANUP(sqlite3_finalizep) sqlite3_stmt *select = NULL;

	/* From a copy in memory, so that the file is not locked while @visit waits for a pipe. */
	TRY(sql_execute(
		&tally->sql,
		"DROP TABLE IF EXISTS temp.lines; CREATE TEMP TABLE lines AS " SELECT_LINES
		"WHERE NOT undone GROUP BY " LINE " ORDER BY status <> '" STATUS_DUE
		"', status, title COLLATE NOCASE, code, issue_start, length(issue), issue, 3"));
	TRY(sql_prepare(&tally->sql, "SELECT * FROM temp.lines ORDER BY rowid", &select));
	return visit_lines(tally, select, visit, data);
}
