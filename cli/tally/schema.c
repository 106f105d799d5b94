// SPDX-License-Identifier: MIT
#include "schema.h"

#include <errno.h>

/* "PSCN" */
#define APPLICATION_ID 1347633998

/* Each step leads from the version of its index to the next. A released step never changes. */
static const char *const steps[] = {
	/* An undone row stays, so that its scan is not counted when it comes again. */
	"CREATE TABLE copies ("
	"id INTEGER PRIMARY KEY, counted TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')), "
	"undone INTEGER NOT NULL DEFAULT 0, scanner TEXT, seq INTEGER, status TEXT, raw TEXT, "
	"gtin TEXT, addon TEXT, code TEXT, title TEXT, issue TEXT, issue_start TEXT, issue_end TEXT, "
	"price TEXT, currency TEXT, UNIQUE (scanner, seq));"
	"CREATE INDEX copies_by_barcode ON copies (gtin, addon);"
	"PRAGMA application_id = 1347633998; PRAGMA user_version = 1",

	/* A scan is known by its cursor, as a seq can come again. Only a new table drops UNIQUE. */
	"ALTER TABLE copies RENAME TO old_copies;"
	"CREATE TABLE copies ("
	"id INTEGER PRIMARY KEY, counted TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')), "
	"undone INTEGER NOT NULL DEFAULT 0, scanner TEXT, seq INTEGER, status TEXT, raw TEXT, "
	"gtin TEXT, addon TEXT, code TEXT, title TEXT, issue TEXT, issue_start TEXT, issue_end TEXT, "
	"price TEXT, currency TEXT, cursor TEXT UNIQUE);"
	"INSERT INTO copies SELECT *, NULL FROM old_copies; DROP TABLE old_copies;"
	"CREATE INDEX copies_by_barcode ON copies (gtin, addon);"
	"CREATE TABLE tally (purpose TEXT NOT NULL);"
	"INSERT INTO tally VALUES ('returns-' || lower(hex(randomblob(16))));"
	"PRAGMA user_version = 2",
};

int schema_check(struct sql *sql, bool writing)
{
	int64_t application, version, tables;

	/* With this, renaming a table leaves alone the views that a user has made on it. */
	TRY(sql_execute(sql, "PRAGMA legacy_alter_table = ON"));
	TRY(sql_execute(sql, writing ? "BEGIN IMMEDIATE" : "BEGIN"));
	TRY(sql_query_number(sql, "PRAGMA application_id", &application));
	TRY(sql_query_number(sql, "PRAGMA user_version", &version));
	TRY(sql_query_number(sql, "SELECT count(*) FROM sqlite_schema", &tables));
	if (writing && !application && !tables)
		version = 0;
	else if (application != APPLICATION_ID || version < 1)
		return sql_fail(sql, -EINVAL, "this is no pubscan tally");
	else if (version > (int64_t)ARRAY_SIZE(steps))
		return sql_fail(sql, -EINVAL, "this tally needs a newer pubscan");
	for (; writing && version < (int64_t)ARRAY_SIZE(steps); version++)
		TRY(sql_execute(sql, steps[version]));
	return sql_execute(sql, "COMMIT");
}
