// SPDX-License-Identifier: MIT
#include "sql.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "core/common/calendar.h"
#include "core/common/text.h"

int sql_fail(struct sql *sql, int error, const char *cause)
{
	snprintf(sql->error, sizeof(sql->error), "%s", cause);
	return error;
}

int sql_no_memory(struct sql *sql)
{
	return sql_fail(sql, -ENOMEM, "out of memory");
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

int sql_step(struct sql *sql, sqlite3_stmt *statement)
{
	int r = sqlite3_step(statement);

	return r == SQLITE_ROW || r == SQLITE_DONE ? r == SQLITE_ROW : sql_error(sql);
}

static int find_statement(struct sql *sql, const char *text, sqlite3_stmt **statement)
{
	typeof(*sql->kept) *kept = sql->kept;

	while (kept->text && kept->text != text)
		if (++kept == sql->kept + SQL_KEPT_MAX)
			return sql_fail(sql, -ENOMEM, "our fault: too many statements");
	if (!kept->text &&
	    sqlite3_prepare_v2(sql->db, text, -1, &kept->statement, NULL) != SQLITE_OK)
		return sql_error(sql);
	kept->text = text;
	*statement = kept->statement;
	return 0;
}

static int bind_day(sqlite3_stmt *statement, int index, int day)
{
	char text[CALENDAR_TEXT_SIZE];

	if (day <= 0)
		return sqlite3_bind_null(statement, index);
	calendar_format(day, text);
	return sqlite3_bind_text(statement, index, text, -1, SQLITE_TRANSIENT);
}

static int start_query(struct sql *sql, sqlite3_stmt **statement, const char *text,
		       const char *types, va_list args)
{
	TRY(find_statement(sql, text, statement));
	sqlite3_reset(*statement);
	for (int i = 1; *types && i <= sqlite3_bind_parameter_count(*statement); types++, i++) {
		int r;

		if (*types == 'i')
			r = sqlite3_bind_int64(*statement, i, va_arg(args, int64_t));
		else if (*types == 'd')
			r = bind_day(*statement, i, va_arg(args, int));
		else
			r = sqlite3_bind_text(*statement, i, va_arg(args, const char *), -1,
					      SQLITE_TRANSIENT);
		if (r != SQLITE_OK)
			return sql_error(sql);
	}
	return 0;
}

int sql_query(struct sql *sql, sqlite3_stmt **statement, const char *text, const char *types, ...)
{
	va_list args;
	int r;

	va_start(args, types);
	r = start_query(sql, statement, text, types, args);
	va_end(args);
	return r;
}

int64_t sql_run(struct sql *sql, const char *text, const char *types, ...)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *statement = NULL;
	int64_t number = 0;
	va_list args;
	int r;

	va_start(args, types);
	r = start_query(sql, &statement, text, types, args);
	va_end(args);
	while (r >= 0 && (r = sql_step(sql, statement)) > 0)
		number = sqlite3_column_int64(statement, 0);
	return r < 0 ? r : number;
}

int sql_day(sqlite3_stmt *statement, int column)
{
	const char *text = sql_text(statement, column);

	if (strlen(text) != 10 || text_digits(text, 4) != 4 || text_digits(text + 5, 2) != 2 ||
	    text_digits(text + 8, 2) != 2)
		return 0;
	return calendar_day((int)text_number(text, 4), (int)text_number(text + 5, 2),
			    (int)text_number(text + 8, 2));
}

int sql_copy_rows(struct sql *sql, const char *insert, sqlite3_stmt *select)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *statement = NULL;
	int r;

	TRY(find_statement(sql, insert, &statement));
	while ((r = sqlite3_step(select)) == SQLITE_ROW) {
		sqlite3_reset(statement);
		for (int i = 0; i < sqlite3_column_count(select); i++)
			if (sqlite3_bind_value(statement, i + 1, sqlite3_column_value(select, i)))
				return sql_error(sql);
		TRY(sql_step(sql, statement));
	}
	return r == SQLITE_DONE ? 0 : sql_fail(sql, -EIO, sqlite3_errstr(r));
}

int sql_end(struct sql *sql, int result)
{
	int r = result < 0 ? result : sql_execute(sql, "COMMIT");

	/* Not through sql_execute(), whose error would replace the cause. */
	if (r < 0)
		sqlite3_exec(sql->db, "ROLLBACK", NULL, NULL, NULL);
	return r < 0 ? r : result;
}

void sql_close(struct sql *sql)
{
	for (size_t i = 0; i < SQL_KEPT_MAX; i++)
		sqlite3_finalize(sql->kept[i].statement);
	sqlite3_close(sql->db);
	memset(sql->kept, 0, sizeof(sql->kept));
	sql->db = NULL;
}
