// SPDX-License-Identifier: MIT
#include "tally.h"

#include <errno.h>
#include <sqlite3.h>

#include "host/event/field.h"

/* "PSCN" */
#define APPLICATION_ID 1347633998
#define SCHEMA_VERSION 1
#define BUSY_MS 10000

#define STRING(text) #text
#define NUMBER(macro) STRING(macro)

/* What makes copies one line. */
#define LINE "gtin, addon, issue, status, price, currency, iif(gtin = '', raw, '')"
#define SELECT_LINES                                                                           \
	"SELECT title, code, iif(gtin = '', raw, gtin || iif(addon = '', '', '+' || addon)), " \
	"issue, issue_start, status, price, currency, gtin <> '', total(NOT undone), max(id) " \
	"FROM copies "

/* An undone row stays, so that its scan is not counted when it comes again. */
static const char schema[] =
	"CREATE TABLE copies ("
	"id INTEGER PRIMARY KEY, counted TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')), "
	"undone INTEGER NOT NULL DEFAULT 0, scanner TEXT, seq INTEGER, status TEXT, raw TEXT, "
	"gtin TEXT, addon TEXT, code TEXT, title TEXT, issue TEXT, issue_start TEXT, issue_end TEXT, "
	"price TEXT, currency TEXT, UNIQUE (scanner, seq));"
	"CREATE INDEX copies_by_barcode ON copies (gtin, addon);"
	"PRAGMA application_id = " NUMBER(APPLICATION_ID) ";"
							  "PRAGMA user_version = " NUMBER(
								  SCHEMA_VERSION);

struct tally {
	sqlite3 *db;
	char error[256];
};

DEFINE_CLEANUP(sqlite3_stmt *, sqlite3_finalize)

static int set_error(struct tally *tally, int error, const char *cause)
{
	snprintf(tally->error, sizeof(tally->error), "%s", cause);
	return error;
}

static int sql_error(struct tally *tally)
{
	int code = sqlite3_errcode(tally->db), error = sqlite3_system_errno(tally->db);
	const char *cause = sqlite3_errmsg(tally->db);

	if (code == SQLITE_FULL)
		cause = "the disk is full";
	else if (code == SQLITE_NOTADB)
		cause = "this is no pubscan tally";
	else if (error && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN))
		cause = strerror(error);
	return set_error(tally, -EIO, cause);
}

static int sql_execute(struct tally *tally, const char *sql)
{
	return sqlite3_exec(tally->db, sql, NULL, NULL, NULL) == SQLITE_OK ? 0 : sql_error(tally);
}

static int sql_prepare(struct tally *tally, const char *sql, sqlite3_stmt **statement)
{
	return sqlite3_prepare_v2(tally->db, sql, -1, statement, NULL) == SQLITE_OK ?
		       0 :
		       sql_error(tally);
}

/* Returns whether there is a row. */
static int sql_step(struct tally *tally, sqlite3_stmt *statement)
{
	int r = sqlite3_step(statement);

	return r == SQLITE_ROW || r == SQLITE_DONE ? r == SQLITE_ROW : sql_error(tally);
}

/* Runs @statement to its end, which commits it. *@number is its first value, or 0. */
static int sql_finish(struct tally *tally, sqlite3_stmt *statement, int64_t *number)
{
	for (*number = 0; TRY(sql_step(tally, statement));)
		*number = sqlite3_column_int64(statement, 0);
	return 0;
}

static int sql_query_number(struct tally *tally, const char *sql, int64_t *number)
{
	CLEANUP(sqlite3_finalizep) sqlite3_stmt *statement = NULL;

	TRY(sql_prepare(tally, sql, &statement));
	return sql_finish(tally, statement, number);
}

static int check_schema(struct tally *tally, bool create)
{
	int64_t application, version, tables;

	/* EXTRA also syncs the folder, without which a power cut can undo the last copy. */
	TRY(sql_execute(tally, "PRAGMA synchronous = EXTRA; PRAGMA trusted_schema = OFF"));
	TRY(sql_execute(tally, create ? "BEGIN IMMEDIATE" : "BEGIN"));
	TRY(sql_query_number(tally, "PRAGMA application_id", &application));
	TRY(sql_query_number(tally, "PRAGMA user_version", &version));
	TRY(sql_query_number(tally, "SELECT count(*) FROM sqlite_schema", &tables));
	if (create && !application && !tables) {
		TRY(sql_execute(tally, schema));
	} else if (application != APPLICATION_ID || version > SCHEMA_VERSION) {
		return set_error(tally, -EINVAL,
				 application == APPLICATION_ID ?
					 "this tally needs a newer pubscan" :
					 "this is no pubscan tally");
	}
	return sql_execute(tally, "COMMIT");
}

int tally_open(struct tally **tally, const char *path, bool create)
{
	struct tally *made = calloc(1, sizeof(*made));
	CLEANUP(freep) char *plain = NULL;

	*tally = made;
	if (!made)
		return -ENOMEM;
	/* To SQLite, "", ":memory:" and "file:..." are no files. */
	if (asprintf(&plain, "%s%s", *path == '/' ? "" : "./", path) < 0)
		return set_error(made, -ENOMEM, "out of memory");
	if (sqlite3_open_v2(plain, &made->db,
			    SQLITE_OPEN_READWRITE | (create ? SQLITE_OPEN_CREATE : 0),
			    NULL) != SQLITE_OK)
		return sql_error(made);
	sqlite3_busy_timeout(made->db, BUSY_MS);
	return check_schema(made, create);
}

const char *tally_error(const struct tally *tally)
{
	return tally ? tally->error : "out of memory";
}

void tally_close(struct tally *tally)
{
	sqlite3_close(tally->db);
	free(tally);
}

static int visit_lines(struct tally *tally, sqlite3_stmt *select, tally_line_fn visit, void *data)
{
	while (TRY(sql_step(tally, select))) {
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

	TRY(sql_prepare(tally,
			SELECT_LINES "WHERE (" LINE ") = (SELECT " LINE
				     " FROM copies WHERE id = ?) "
				     "GROUP BY gtin",
			&select));
	sqlite3_bind_int64(select, 1, id);
	TRY(visit_lines(tally, select, visit, data));
	return id != 0;
}

int tally_add(struct tally *tally, const struct pubscan_event *event, const char *status,
	      tally_line_fn visit, void *data)
{
	CLEANUP(sqlite3_finalizep) sqlite3_stmt *insert = NULL;
	int64_t id;

	/* Each parameter but the first two is named after the field that it takes. */
	TRY(sql_prepare(
		tally,
		"INSERT OR IGNORE INTO copies (status, seq, scanner, raw, gtin, addon, title, "
		"issue, issue_start, issue_end, price, currency, code) "
		"VALUES (?1, nullif(?2, 0), :scanner, :raw, :gtin, :addon, :title, :issue, "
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
	TRY(sql_finish(tally, insert, &id));
	return visit_line_of(tally, id, visit, data);
}

int tally_undo(struct tally *tally, tally_line_fn visit, void *data)
{
	int64_t id;

	TRY(sql_query_number(
		tally,
		"UPDATE copies SET undone = 1 WHERE id = (SELECT max(id) FROM copies WHERE NOT undone) "
		"RETURNING id",
		&id));
	return visit_line_of(tally, id, visit, data);
}

int tally_read(struct tally *tally, tally_line_fn visit, void *data)
{
	CLEANUP(sqlite3_finalizep) sqlite3_stmt *select = NULL;

	TRY(sql_prepare(
		tally,
		SELECT_LINES
		"WHERE NOT undone GROUP BY " LINE " ORDER BY status <> '" STATUS_DUE
		"', status, title COLLATE NOCASE, code, issue_start, length(issue), issue, 3",
		&select));
	return visit_lines(tally, select, visit, data);
}
