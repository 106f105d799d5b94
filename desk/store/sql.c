// SPDX-License-Identifier: MIT
#include "sql.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "core/common/calendar.h"
#include "core/common/text.h"

#define BUSY_MS 10000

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

static void finalize(void *statement)
{
	sqlite3_finalize(statement);
}

static sqlite3_stmt *find_kept(struct sql *sql, const void *key)
{
	if (!sql->kept)
		sql->kept = g_hash_table_new_full(NULL, NULL, NULL, finalize);
	return g_hash_table_lookup(sql->kept, key);
}

static int prepare(struct sql *sql, const void *key, const char *text, sqlite3_stmt **statement)
{
	if (sqlite3_prepare_v2(sql->db, text, -1, statement, NULL) != SQLITE_OK)
		return sql_error(sql);
	g_hash_table_insert(sql->kept, (void *)key, *statement);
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

static int bind_all(struct sql *sql, sqlite3_stmt **statement, const char *types, va_list args)
{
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

static int start_query(struct sql *sql, sqlite3_stmt **statement, const char *text,
		       const char *types, va_list args)
{
	*statement = find_kept(sql, text);
	if (!*statement)
		TRY(prepare(sql, text, text, statement));
	return bind_all(sql, statement, types, args);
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

int sql_run_for_day(struct sql *sql, const char *text, const char *types, ...)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *statement = NULL;
	va_list args;
	int r;

	va_start(args, types);
	r = start_query(sql, &statement, text, types, args);
	va_end(args);
	if (r >= 0)
		r = sql_step(sql, statement);
	return r > 0 ? sql_day(statement, 0) : r;
}

int sql_texts(struct sql *sql, GPtrArray *texts, const char *text, const char *types, ...)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *statement = NULL;
	va_list args;
	int r;

	va_start(args, types);
	r = start_query(sql, &statement, text, types, args);
	va_end(args);
	while (r >= 0 && (r = sql_step(sql, statement)) > 0)
		g_ptr_array_add(texts, g_strdup(sql_text(statement, 0)));
	return r;
}

static void append_marks(GString *text, int count)
{
	for (int i = 0; i < count; i++)
		g_string_append(text, i ? ", ?" : ") VALUES (?");
	g_string_append_c(text, ')');
}

DEFINE_CLEANUP(sqlite3_stmt *, sqlite3_finalize)

int sql_copy_rows(struct sql *sql, const char *statement, sqlite3_stmt *select)
{
	CLEANUP(sqlite3_finalizep) sqlite3_stmt *insert = NULL;
	g_autoptr(GString) text = g_string_new(statement);
	int count = sqlite3_column_count(select), r;

	for (int i = 0; i < count; i++)
		g_string_append_printf(text, "%s%s", i ? ", " : " (",
				       sqlite3_column_name(select, i));
	append_marks(text, count);
	if (sqlite3_prepare_v2(sql->db, text->str, -1, &insert, NULL) != SQLITE_OK)
		return sql_error(sql);
	while ((r = sqlite3_step(select)) == SQLITE_ROW) {
		sqlite3_reset(insert);
		for (int i = 0; i < count; i++)
			if (sqlite3_bind_value(insert, i + 1, sqlite3_column_value(select, i)))
				return sql_error(sql);
		TRY(sql_step(sql, insert));
	}
	return r == SQLITE_DONE ? 0 : sql_fail(sql, -EIO, sqlite3_errstr(r));
}

static int bind_field(sqlite3_stmt *statement, int index, enum sql_type type, const void *field)
{
	if (type == SQL_TEXT)
		return sqlite3_bind_text(statement, index, *(const char *const *)field, -1,
					 SQLITE_TRANSIENT);
	if (type == SQL_DAY)
		return bind_day(statement, index, *(const int *)field);
	if (type == SQL_BOOL || type == SQL_INT)
		return sqlite3_bind_int(statement, index,
					type == SQL_INT ? *(const int *)field :
							  *(const bool *)field);
	if (type != SQL_INT64 && *(const int64_t *)field == (type == SQL_ID ? 0 : -1))
		return sqlite3_bind_null(statement, index);
	return sqlite3_bind_int64(statement, index, *(const int64_t *)field);
}

static int prepare_insert(struct sql *sql, const struct sql_table *table, sqlite3_stmt **statement)
{
	g_autoptr(GString) text = g_string_new("REPLACE INTO ");
	int count = 0;

	g_string_append(text, table->name);
	for (const struct sql_column *column = table->columns; column->name; column++)
		if (!column->expression)
			g_string_append_printf(text, "%s%s", count++ ? ", " : " (", column->name);
	append_marks(text, count);
	return prepare(sql, table, text->str, statement);
}

int64_t sql_insert(struct sql *sql, const struct sql_table *table, const void *row)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *statement = find_kept(sql, table);
	int count = 0;

	if (!statement)
		TRY(prepare_insert(sql, table, &statement));
	for (const struct sql_column *column = table->columns; column->name; column++)
		if (!column->expression && bind_field(statement, ++count, column->type,
						      (const char *)row + column->offset))
			return sql_error(sql);
	TRY(sql_step(sql, statement));
	return sqlite3_last_insert_rowid(sql->db);
}

static int prepare_select(struct sql *sql, const struct sql_table *table, const char *rest,
			  sqlite3_stmt **statement)
{
	g_autoptr(GString) text = g_string_new("SELECT ");

	for (const struct sql_column *column = table->columns; column->name; column++) {
		if (column->expression)
			g_string_append(text, column->expression);
		else
			g_string_append_printf(text, "%s.%s", table->name, column->name);
		g_string_append(text, column[1].name ? ", " : " ");
	}
	g_string_append_printf(text, "FROM %s %s", table->name, rest);
	return prepare(sql, rest, text->str, statement);
}

int sql_select(struct sql *sql, sqlite3_stmt **statement, const struct sql_table *table,
	       const char *rest, const char *types, ...)
{
	va_list args;
	int r;

	*statement = find_kept(sql, rest);
	if (!*statement)
		TRY(prepare_select(sql, table, rest, statement));
	va_start(args, types);
	r = bind_all(sql, statement, types, args);
	va_end(args);
	return r;
}

static void read_field(sqlite3_stmt *statement, int index, enum sql_type type, void *field,
		       GStringChunk *texts)
{
	if (type == SQL_TEXT && texts && *sql_text(statement, index))
		*(const char **)field = g_string_chunk_insert(texts, sql_text(statement, index));
	else if (type == SQL_TEXT)
		*(const char **)field = texts ? "" : sql_text(statement, index);
	else if (type == SQL_DAY)
		*(int *)field = sql_day(statement, index);
	else if (type == SQL_BOOL)
		*(bool *)field = sqlite3_column_int(statement, index);
	else if (type == SQL_INT)
		*(int *)field = sqlite3_column_int(statement, index);
	else if (type == SQL_KNOWN && sqlite3_column_type(statement, index) == SQLITE_NULL)
		*(int64_t *)field = -1;
	else
		*(int64_t *)field = sqlite3_column_int64(statement, index);
}

int sql_next(struct sql *sql, sqlite3_stmt *statement, const struct sql_table *table, void *row,
	     GStringChunk *texts)
{
	if (!TRY(sql_step(sql, statement)))
		return 0;
	for (int i = 0; table->columns[i].name; i++)
		read_field(statement, i, table->columns[i].type,
			   (char *)row + table->columns[i].offset, texts);
	return 1;
}

int sql_begin(struct sql *sql, bool writes)
{
	const char *outermost = writes ? "BEGIN IMMEDIATE" : "BEGIN";

	TRY(sql_execute(sql, sql->depth ? "SAVEPOINT inner" : outermost));
	sql->depth++;
	return 0;
}

int sql_end(struct sql *sql, int result)
{
	bool is_inner = --sql->depth;
	int r = result < 0 ? result : sql_execute(sql, is_inner ? "RELEASE inner" : "COMMIT");

	/* Not through sql_execute(), whose error would replace the cause. */
	if (r < 0)
		sqlite3_exec(sql->db, is_inner ? "ROLLBACK TO inner; RELEASE inner" : "ROLLBACK",
			     NULL, NULL, NULL);
	return r < 0 ? r : result;
}

void sql_close(struct sql *sql)
{
	if (sql->kept)
		g_hash_table_destroy(sql->kept);
	sqlite3_close(sql->db);
	sql->kept = NULL;
	sql->db = NULL;
	sql->depth = 0;
}

int sql_open(struct sql *sql, const char *path, int flags)
{
	if (sqlite3_open_v2(path, &sql->db, flags, NULL) != SQLITE_OK)
		return sql_error(sql);
	sqlite3_busy_timeout(sql->db, BUSY_MS);
	return sql_execute(sql, "PRAGMA trusted_schema = OFF");
}

int sql_open_copy(struct sql *copy, const char *path, const struct sql *from)
{
	sqlite3_backup *backup;
	int step;

	TRY(sql_open(copy, path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE));
	TRY(sql_execute(copy, "PRAGMA synchronous = OFF"));
	backup = sqlite3_backup_init(copy->db, "main", from->db, "main");
	step = backup ? sqlite3_backup_step(backup, -1) : SQLITE_ERROR;
	return sqlite3_backup_finish(backup) == SQLITE_OK && step == SQLITE_DONE ? 0 :
										   sql_error(copy);
}
