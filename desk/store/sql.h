/* SPDX-License-Identifier: MIT */
/* SQLite calls that return a negative errno, and leave the cause for people in @error. */
#ifndef DESK_STORE_SQL_H
#define DESK_STORE_SQL_H

#include <sqlite3.h>
#include <glib.h>
#include <stddef.h>

#include "host/common/util.h"

#define SQL_ERROR_SIZE 256

struct sql {
	sqlite3 *db;
	/* Statements that are kept for the next time, by the address of their text. */
	GHashTable *kept;
	/* How many transactions are open, one within another. */
	int depth;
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

/* The same for a day. */
int sql_run_for_day(struct sql *sql, const char *text, const char *types, ...);

/* "" for NULL. */
static inline const char *sql_text(sqlite3_stmt *statement, int column)
{
	return (const char *)sqlite3_column_text(statement, column) ?: "";
}

/* 0 for what is no day. */
int sql_day(sqlite3_stmt *statement, int column);

/* Runs the @statement, such as "INSERT INTO notes", for each row of a query of another file. */
int sql_copy_rows(struct sql *sql, const char *statement, sqlite3_stmt *select);

enum sql_type {
	SQL_TEXT,
	SQL_BOOL,
	SQL_INT,
	SQL_INT64,
	/* An int, which is 0 for NULL. */
	SQL_DAY,
	/* An int64_t, which is 0 for NULL. */
	SQL_ID,
	/* An int64_t, which is -1 for NULL. */
	SQL_KNOWN,
};

/* A field of a struct, and its column. One with an @expression is only read. */
struct sql_column {
	const char *name;
	enum sql_type type;
	size_t offset;
	const char *expression;
};

/* These are for the struct ROW. */
#define SQL_TYPE_OF(field) \
	_Generic(((ROW *)0)->field, const char * : SQL_TEXT, bool : SQL_BOOL, int : SQL_INT, \
		 int64_t : SQL_INT64)
#define COLUMN_AT(name, field, type)                   \
	{                                              \
		name, type, offsetof(ROW, field), NULL \
	}
#define COLUMN_OF(field, type) COLUMN_AT(#field, field, type)
#define COLUMN(field) COLUMN_OF(field, SQL_TYPE_OF(field))
#define COLUMN_FROM(field, type, expression)                   \
	{                                                      \
#field, type, offsetof(ROW, field), expression \
	}

/* Its @columns end with one that has no name. */
struct sql_table {
	const char *name;
	const struct sql_column *columns;
};

/* Returns the new row's id. */
int64_t sql_insert(struct sql *sql, const struct sql_table *table, const void *row);

/* As sql_query(), for the columns of @table. The literal @rest is what follows its name. */
int sql_select(struct sql *sql, sqlite3_stmt **statement, const struct sql_table *table,
	       const char *rest, const char *types, ...);

/*
 * Returns whether there is another row, and fills those fields of @row. Its texts are kept in
 * @texts, or if that is NULL are good until the next.
 */
int sql_next(struct sql *sql, sqlite3_stmt *statement, const struct sql_table *table, void *row,
	     GStringChunk *texts);

/* Adds the first value of each row of a query to @texts, which owns them. */
int sql_texts(struct sql *sql, GPtrArray *texts, const char *text, const char *types, ...);

/* Starts a transaction, which may be within another. */
int sql_begin(struct sql *sql, bool writes);

/* Commits if @result is no error, and else rolls back. Returns @result, or the commit's error. */
int sql_end(struct sql *sql, int result);

/* With SQLite's @flags. Close @sql even on failure. */
int sql_open(struct sql *sql, const char *path, int flags);

/* With the @path "" it is in memory while it is small, and then in a file with no name. */
int sql_open_copy(struct sql *copy, const char *path, const struct sql *from);

void sql_close(struct sql *sql);

#endif
