/* SPDX-License-Identifier: MIT */
/* SQLite calls that return a negative errno, and leave the cause for people in @error. */
#ifndef CLI_TALLY_SQL_H
#define CLI_TALLY_SQL_H

#include <sqlite3.h>

#include "host/common/util.h"

struct sql {
	sqlite3 *db;
	char error[256];
};

DEFINE_CLEANUP(sqlite3_stmt *, sqlite3_finalize)

int sql_fail(struct sql *sql, int error, const char *cause);

int sql_error(struct sql *sql);

int sql_execute(struct sql *sql, const char *text);

int sql_prepare(struct sql *sql, const char *text, sqlite3_stmt **statement);

/* Returns whether there is a row. */
int sql_step(struct sql *sql, sqlite3_stmt *statement);

/* Runs @statement to its end, which commits it. *@number is its first value, or 0. */
int sql_finish(struct sql *sql, sqlite3_stmt *statement, int64_t *number);

int sql_query_number(struct sql *sql, const char *text, int64_t *number);

#endif
