// SPDX-License-Identifier: MIT
#include "sql.h"

#include <errno.h>
#include <string.h>

int sql_fail(struct sql *sql, int error, const char *cause)
{
	snprintf(sql->error, sizeof(sql->error), "%s", cause);
	return error;
}

int sql_error(struct sql *sql)
{
	int code = sqlite3_errcode(sql->db), error = sqlite3_system_errno(sql->db);
	const char *cause = sqlite3_errmsg(sql->db);

	if (code == SQLITE_FULL)
		cause = "the disk is full";
	else if (code == SQLITE_NOTADB)
		cause = "this is no pubscan tally";
	else if (error && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN))
		cause = strerror(error);
	return sql_fail(sql, -EIO, cause);
}

int sql_execute(struct sql *sql, const char *text)
{
	return sqlite3_exec(sql->db, text, NULL, NULL, NULL) == SQLITE_OK ? 0 : sql_error(sql);
}

int sql_prepare(struct sql *sql, const char *text, sqlite3_stmt **statement)
{
	return sqlite3_prepare_v2(sql->db, text, -1, statement, NULL) == SQLITE_OK ? 0 :
										     sql_error(sql);
}

int sql_step(struct sql *sql, sqlite3_stmt *statement)
{
	int r = sqlite3_step(statement);

	return r == SQLITE_ROW || r == SQLITE_DONE ? r == SQLITE_ROW : sql_error(sql);
}

int sql_finish(struct sql *sql, sqlite3_stmt *statement, int64_t *number)
{
	for (*number = 0; TRY(sql_step(sql, statement));)
		*number = sqlite3_column_int64(statement, 0);
	return 0;
}

int sql_query_number(struct sql *sql, const char *text, int64_t *number)
{
	CLEANUP(sqlite3_finalizep) sqlite3_stmt *statement = NULL;

	TRY(sql_prepare(sql, text, &statement));
	return sql_finish(sql, statement, number);
}
