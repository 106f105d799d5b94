// SPDX-License-Identifier: MIT
#include "schema.h"

#include <errno.h>
#include <string.h>

#include "host/common/embed.h"

#define APPLICATION_ID 1347633998

EMBED(schema_sql, "desk/store/schema.sql");
EMBED(lines_sql, "desk/store/lines.sql");
EMBED(schema_4_sql, "desk/legacy/schema-4.sql");
EMBED(before_5_sql, "desk/legacy/before-5.sql");
EMBED(to_5_sql, "desk/legacy/to-5.sql");
EMBED(to_2_sql, "desk/legacy/to-2.sql");
EMBED(to_3_sql, "desk/legacy/to-3.sql");
EMBED(to_4_sql, "desk/legacy/to-4.sql");

int schema_version(struct sql *sql, bool may_be_empty)
{
	int64_t tables = TRY(sql_run(sql, "SELECT count(*) FROM sqlite_schema", ""));
	int64_t application = sql_run(sql, "PRAGMA application_id", "");
	int64_t version = sql_run(sql, "PRAGMA user_version", "");

	if (may_be_empty && !application && !tables)
		return 0;
	if (application != APPLICATION_ID || version < 1)
		return sql_fail(sql, -EINVAL, "this is no pubscan tally");
	if (version > SCHEMA_VERSION)
		return sql_fail(sql, -EINVAL, "this tally needs a newer pubscan");
	return (int)version;
}

/* The function's data is the mark that its part of the key follows, or "" for the first part. */
static void read_key_part(sqlite3_context *context, int count, sqlite3_value **values)
{
	const char *key = (const char *)sqlite3_value_text(values[count - 1]) ?: "";
	const char *mark = sqlite3_user_data(context), *at = strchr(key, *mark);

	if (!*mark)
		sqlite3_result_int64(context, (int64_t)strtoull(key, NULL, 16));
	else
		sqlite3_result_int64(context, at ? strtoll(at + 1, NULL, 10) : 0);
}

static int add_key_functions(struct sql *sql)
{
	static const char *const parts[][2] = { { "key_barcode", "" },
						{ "key_addon", "+" },
						{ "key_day", "@" } };

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
		if (sqlite3_create_function(sql->db, parts[i][0], 1, SQLITE_UTF8,
					    (void *)parts[i][1], read_key_part, NULL, NULL))
			return sql_error(sql);
	return 0;
}

static int migrate_to_4(struct sql *sql)
{
	TRY(sql_execute(sql, "ALTER TABLE tally RENAME TO old_tally;"
			     "ALTER TABLE copies RENAME TO old_copies;"
			     "ALTER TABLE deliveries RENAME TO old_deliveries;"
			     "ALTER TABLE earlier RENAME TO old_earlier;"
			     "ALTER TABLE accounts RENAME TO old_accounts"));
	TRY(sql_execute(sql, schema_4_sql));
	return sql_execute(sql, to_4_sql);
}

static int take_steps(struct sql *sql, bool may_be_empty)
{
	int version = TRY(schema_version(sql, may_be_empty));

	if (!version) {
		TRY(sql_execute(sql, schema_sql));
		TRY(sql_execute(sql, lines_sql));
		return sql_execute(sql, "INSERT INTO tally (purpose) "
					"VALUES ('returns-' || lower(hex(randomblob(16))))");
	}
	if (version == SCHEMA_VERSION)
		return 0;
	TRY(add_key_functions(sql));
	if (version < 2)
		TRY(sql_execute(sql, to_2_sql));
	if (version < 3)
		TRY(sql_execute(sql, to_3_sql));
	if (version < 4)
		TRY(migrate_to_4(sql));
	TRY(sql_execute(sql, before_5_sql));
	TRY(sql_execute(sql, lines_sql));
	return sql_execute(sql, to_5_sql);
}

int schema_update(struct sql *sql, bool may_be_empty)
{
	/*
	 * With the first, renaming a table leaves alone the views that a user has made on it. Each
	 * copy rewrites several pages, so a new file gets small ones.
	 */
	TRY(sql_execute(sql, "PRAGMA legacy_alter_table = ON; PRAGMA page_size = 1024"));
	TRY(sql_begin(sql, true));
	return sql_end(sql, take_steps(sql, may_be_empty));
}
