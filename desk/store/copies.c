// SPDX-License-Identifier: MIT
#include "copies.h"

#include <string.h>

#include "host/event/field.h"

int copies_has_scan(struct tally *tally, const char *cursor)
{
	return (int)sql_run(&tally->sql, "SELECT 1 FROM copies WHERE cursor = ?", "t", cursor);
}

char *copies_barcode(const struct pubscan_event *scan)
{
	const char *gtin = field_text(scan, "gtin"), *addon = field_text(scan, "addon");
	char *barcode;

	if (!*gtin)
		return strdup(field_text(scan, "raw"));
	return asprintf(&barcode, "%s%s%s", gtin, *addon ? "+" : "", addon) < 0 ? NULL : barcode;
}

int64_t copies_find_last(struct tally *tally)
{
	return sql_run(
		&tally->sql,
		"SELECT last FROM (SELECT id AS last FROM open_copies "
		"  WHERE NOT undone AND (id <= ? OR id IN counted_here) ORDER BY id DESC LIMIT 1) "
		"WHERE NOT EXISTS (SELECT 1 FROM copies WHERE id > last AND note NOT NULL AND incoming = ?2) "
		"AND last > (SELECT claimed_id * ?2 FROM tally)",
		"ii", tally->inherited, (int64_t)tally->side);
}

int64_t copies_find_code(struct tally *tally, const struct pubscan_event *scan)
{
	CLEANUP(freep) char *barcode = copies_barcode(scan);

	if (!barcode)
		return sql_no_memory(&tally->sql);
	return sql_run(&tally->sql,
		       "SELECT max(id) FROM open_copies "
		       "WHERE NOT undone AND barcode = ?",
		       "t", barcode);
}

/* @column is 0 for the last row, and 1 for the copies. */
static int64_t read_alike(struct tally *tally, int64_t id, int64_t before, int column)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	TRY(sql_query(
		&tally->sql, &row,
		"SELECT max(id), sum(quantity) FROM open_copies "
		"WHERE barcode = (SELECT barcode FROM judgements WHERE id = ?1) AND +id < ?2 "
		"AND NOT undone AND (+family, since, issue, status, shelved >= quantity, agreed, picked, supplier) "
		"IS (SELECT family, since, issue, status, shelved >= quantity, agreed, picked, supplier "
		"    FROM open_copies WHERE id = ?1)",
		"ii", id, before));
	TRY(sql_step(&tally->sql, row));
	return sqlite3_column_int64(row, column);
}

int64_t copies_find_like(struct tally *tally, int64_t id, int64_t before)
{
	return read_alike(tally, id, before, 0);
}

int64_t copies_count_like(struct tally *tally, int64_t id)
{
	return read_alike(tally, id, INT64_MAX, 1);
}

int copies_has_newer_issue(struct tally *tally, int64_t id, int day)
{
	return (int)sql_run(
		&tally->sql,
		"SELECT 1 FROM judgements AS copy JOIN deliveries USING (family) "
		"WHERE id = ? AND deliveries.since > copy.since AND first_day <= ? LIMIT 1",
		"id", id, day);
}

int64_t copies_quantity(struct tally *tally, int64_t id)
{
	return sql_run(&tally->sql, "SELECT max(quantity, 0) FROM copies WHERE id = ?", "i", id);
}

int copies_read_family(struct tally *tally, int64_t id, char name[FAMILY_SIZE])
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	TRY(sql_query(&tally->sql, &row, "SELECT max(family) FROM open_copies WHERE id = ?", "i",
		      id));
	TRY(sql_step(&tally->sql, row));
	snprintf(name, FAMILY_SIZE, "%s", sql_text(row, 0));
	return 0;
}

int copies_read_code(struct tally *tally, int64_t id, char **code)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;

	TRY(sql_query(&tally->sql, &select,
		      "SELECT iif(gtin = '', '', 'GTIN ') || barcode "
		      "FROM open_copies WHERE id = ?",
		      "i", id));
	if (!TRY(sql_step(&tally->sql, select)))
		return 0;
	*code = strdup(sql_text(select, 0));
	return *code ? 1 : sql_no_memory(&tally->sql);
}
