/* SPDX-License-Identifier: MIT */
/* SQLite calls that return a negative errno, and leave the cause for people in @error. */
#ifndef DESK_STORE_SQL_H
#define DESK_STORE_SQL_H

#include <sqlite3.h>

#include "host/common/util.h"

#define SQL_KEPT_MAX 96
#define SQL_ERROR_SIZE 256

struct sql {
	sqlite3 *db;
	/* Statements that are kept for the next time, by the address of their text. */
	struct {
		const char *text;
		sqlite3_stmt *statement;
	} kept[SQL_KEPT_MAX];
	char error[SQL_ERROR_SIZE];
};

DEFINE_CLEANUP(sqlite3_stmt *, sqlite3_reset)

int sql_fail(struct sql *sql, int error, const char *cause);

int sql_no_memory(struct sql *sql);
int sql_error(struct sql *sql);

int sql_execute(struct sql *sql, const char *text);

/* Returns whether there is a row. */
int sql_step(struct sql *sql, sqlite3_stmt *statement);

/*
 * Makes the literal @text ready to step, with a parameter for each letter of @types: t for a
 * string, which may be NULL, i for an int64_t, and d for a day, which is NULL if it is 0. The
 * statement belongs to @sql. Hold it with CLEANUP(sqlite3_resetp), since one that is left under way
 * keeps the file locked.
 */
int sql_query(struct sql *sql, sqlite3_stmt **statement, const char *text, const char *types, ...);

/* The same, run to its end. Returns the first value of its last row, or 0 if it has none. */
int64_t sql_run(struct sql *sql, const char *text, const char *types, ...);

/* "" for NULL. */
static inline const char *sql_text(sqlite3_stmt *statement, int column)
{
	return (const char *)sqlite3_column_text(statement, column) ?: "";
}

/* 0 for what is no day. */
int sql_day(sqlite3_stmt *statement, int column);

/* Runs @insert with the values of each row that @select, which may be of another file, has left. */
int sql_copy_rows(struct sql *sql, const char *insert, sqlite3_stmt *select);

/* Commits if @result is no error, and else rolls back. Returns @result, or the commit's error. */
int sql_end(struct sql *sql, int result);

void sql_close(struct sql *sql);

#endif
