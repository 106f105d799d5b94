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

	/* docs/returns.md says what these hold. */
	"ALTER TABLE copies ADD quantity INTEGER NOT NULL DEFAULT 1;"
	"ALTER TABLE copies ADD day TEXT;"
	"ALTER TABLE copies ADD rules TEXT NOT NULL DEFAULT '';"
	"ALTER TABLE copies ADD clock_unset INTEGER NOT NULL DEFAULT 0;"
	"ALTER TABLE copies ADD delivery TEXT NOT NULL DEFAULT '';"
	"UPDATE copies SET clock_unset = 1 WHERE status = 'clock-unset';"
	"CREATE INDEX copies_by_delivery ON copies (delivery) WHERE delivery <> '';"
	"CREATE TABLE deliveries (delivery TEXT, place INTEGER, supplier TEXT, gtin TEXT, "
	"addon TEXT, code TEXT, title TEXT, issue TEXT, issue_start TEXT, off_sale TEXT, "
	"deadline TEXT, delivered INTEGER, price TEXT, net_price TEXT, currency TEXT, "
	"PRIMARY KEY (delivery, place)) WITHOUT ROWID;"
	"CREATE TABLE earlier (delivery TEXT, supplier TEXT COLLATE NOCASE, copies INTEGER, "
	"PRIMARY KEY (delivery, supplier)) WITHOUT ROWID;"
	"CREATE TABLE accounts (supplier TEXT COLLATE NOCASE, account TEXT);"
	"ALTER TABLE tally ADD follows TEXT; ALTER TABLE tally ADD closed TEXT;"
	"ALTER TABLE tally ADD shop TEXT; ALTER TABLE tally ADD shop_address TEXT;"
	"ALTER TABLE tally ADD reference TEXT; ALTER TABLE tally ADD previous TEXT;"
	"ALTER TABLE tally ADD titles TEXT; ALTER TABLE tally ADD deliveries TEXT;"
	"ALTER TABLE tally ADD judged_ns INTEGER;"
	"PRAGMA user_version = 3",
};

/* 0 for an empty file. */
static int find_version(struct sql *sql, bool may_be_empty)
{
	int64_t tables = TRY(sql_run(sql, "SELECT count(*) FROM sqlite_schema", ""));
	int64_t application = sql_run(sql, "PRAGMA application_id", "");
	int64_t version = sql_run(sql, "PRAGMA user_version", "");

	if (may_be_empty && !application && !tables)
		return 0;
	if (application != APPLICATION_ID || version < 1)
		return sql_fail(sql, -EINVAL, "this is no pubscan tally");
	if (version > (int64_t)ARRAY_SIZE(steps))
		return sql_fail(sql, -EINVAL, "this tally needs a newer pubscan");
	return (int)version;
}

static int take_steps(struct sql *sql, bool may_be_empty)
{
	for (size_t version = TRY(find_version(sql, may_be_empty)); version < ARRAY_SIZE(steps);
	     version++)
		TRY(sql_execute(sql, steps[version]));
	return 0;
}

int schema_check(struct sql *sql)
{
	return find_version(sql, false);
}

int schema_update(struct sql *sql, bool may_be_empty)
{
	/*
	 * With the first, renaming a table leaves alone the views that a user has made on it. Each
	 * copy rewrites several pages, so a new file gets small ones.
	 */
	TRY(sql_execute(
		sql, "PRAGMA legacy_alter_table = ON; PRAGMA page_size = 1024; BEGIN IMMEDIATE"));
	return sql_end(sql, take_steps(sql, may_be_empty));
}
