// SPDX-License-Identifier: MIT
#include "copies.h"

#include "host/event/field.h"

/* @cursor is NULL for what was typed. */
struct scan_row {
	int64_t seq, quantity, pile;
	const char *cursor, *scanner, *raw, *gtin, *addon, *rules;
	int day, picked;
	bool clock_unset, incoming;
};

#define ROW struct scan_row
static const struct sql_table scans = { "copies",
					(const struct sql_column[]){ COLUMN_OF(seq, SQL_ID),
								     COLUMN(cursor),
								     COLUMN(scanner),
								     COLUMN(raw),
								     COLUMN(gtin),
								     COLUMN(addon),
								     COLUMN(quantity),
								     COLUMN_OF(day, SQL_DAY),
								     COLUMN(rules),
								     COLUMN(clock_unset),
								     COLUMN_OF(picked, SQL_DAY),
								     COLUMN(incoming),
								     COLUMN(pile),
								     { 0 } } };
#undef ROW

#define ROW struct copies_row
static const struct sql_table open_rows = {
	"copies",
	(const struct sql_column[]){ COLUMN(quantity),
				     COLUMN(shelved),
				     COLUMN(pile),
				     COLUMN_FROM(pile_copies, SQL_INT64, "piles.copies"),
				     COLUMN_FROM(pile_shelved, SQL_INT64, "piles.shelved"),
				     COLUMN_FROM(line, SQL_ID, "line"),
				     COLUMN_FROM(picked, SQL_DAY, "piles.picked"),
				     COLUMN_FROM(hold, SQL_INT, "hold"),
				     { 0 } }
};

#define IS_OPEN "copies.note IS NULL AND NOT undone "

int copies_has_scan(struct tally *tally, const char *cursor)
{
	return (int)sql_run(&tally->sql, "SELECT 1 FROM copies WHERE cursor = ?", "t", cursor);
}

int copies_pass_over(struct tally *tally, const char *cursor)
{
	return (int)sql_run(
		&tally->sql,
		"INSERT OR IGNORE INTO copies (undone, cursor, incoming) SELECT 1, ?1, ?2 WHERE ?1 <> ''",
		"ti", cursor, (int64_t)tally->side);
}

char *copies_barcode(const struct pubscan_event *scan)
{
	const char *gtin = field_text(scan, "gtin"), *addon = field_text(scan, "addon");

	return *gtin ? g_strconcat(gtin, *addon ? "+" : "", addon, NULL) :
		       g_strdup(field_text(scan, "raw"));
}

int64_t copies_add(struct tally *tally, const struct pubscan_event *scan, const struct copy *copy,
		   int64_t quantity, int64_t pile)
{
	struct scan_row row = { .seq = field_number(scan, "seq"),
				.quantity = quantity,
				.pile = pile,
				.cursor = pubscan_event_string(scan, "cursor"),
				.scanner = field_text(scan, "scanner"),
				.raw = field_text(scan, "raw"),
				.gtin = copy->code.gtin,
				.addon = copy->code.addon,
				.rules = copy->rules,
				.day = copy->day,
				.picked = copy->picked,
				.clock_unset = copy->clock_unset,
				.incoming = copy->is_incoming };
	int64_t id;

	if (row.cursor && TRY(copies_has_scan(tally, row.cursor)))
		return 0;
	id = TRY(sql_insert(&tally->sql, &scans, &row));
	TRY(sql_run(&tally->sql, "INSERT OR IGNORE INTO counted_here VALUES (?)", "i", id));
	return id;
}

int64_t copies_find_last(struct tally *tally)
{
	return sql_run(
		&tally->sql,
		"SELECT id FROM (SELECT id, note FROM copies WHERE +incoming = ?2 AND NOT undone "
		"  AND id > (SELECT claimed_id * ?2 FROM tally) "
		"  AND id <= (SELECT max(last) FROM piles WHERE incoming = ?2) "
		"  AND (note NOT NULL OR (pile AND NOT is_part AND (id <= ?1 OR id IN counted_here))) "
		"  ORDER BY id DESC LIMIT 1) AS latest WHERE note IS NULL "
		"AND NOT EXISTS (SELECT 1 FROM copies WHERE id > latest.id AND note NOT NULL AND +incoming = ?2)",
		"ii", tally->inherited, (int64_t)tally->side);
}

int64_t copies_find_code(struct tally *tally, const struct pubscan_event *scan)
{
	g_autofree char *barcode = copies_barcode(scan);

	return sql_run(&tally->sql,
		       "SELECT max(+last) FROM piles WHERE (barcode, incoming) = (?, ?)", "ti",
		       barcode, (int64_t)tally->side);
}

#define KIND_OF_ROW                                                                      \
	"iif(piles.incoming AND line, line, json_array(family, since, issue, status)), " \
	"copies.shelved >= quantity, piles.agreed, piles.picked, iif(hold, line, 0) "
#define ROWS_OF_PILES                                             \
	"FROM piles CROSS JOIN copies ON copies.pile = piles.id " \
	"LEFT JOIN judgements ON judgements.pile = piles.id "

/* @column is 0 for the last row, and 1 for the copies. */
static int64_t read_alike(struct tally *tally, int64_t id, int64_t before, int column)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	TRY(sql_query(
		&tally->sql, &row,
		"SELECT max(+copies.id), sum(quantity) " ROWS_OF_PILES "WHERE " IS_OPEN
		"AND +copies.id < ?2 AND piles.id IN (SELECT id FROM piles WHERE (barcode, incoming) = "
		"  (SELECT barcode, ?3 FROM piles WHERE id = (SELECT pile FROM copies WHERE id = ?1))) "
		"AND (" KIND_OF_ROW ") IS (SELECT " KIND_OF_ROW ROWS_OF_PILES
		"  WHERE copies.id = ?1 AND piles.id = (SELECT pile FROM copies WHERE id = ?1))",
		"iii", id, before, (int64_t)tally->side));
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

int64_t copies_find_in_pile(struct tally *tally, int64_t pile, bool are_shelved, bool are_none)
{
	return sql_run(&tally->sql,
		       "SELECT id FROM copies WHERE pile = ?1 AND " IS_OPEN
		       "AND (quantity = 0) = ?3 "
		       "ORDER BY iif(?2, shelved > 0, shelved < quantity) DESC, id DESC LIMIT 1",
		       "iii", pile, (int64_t)are_shelved, (int64_t)are_none);
}

int copies_has_newer_issue(struct tally *tally, int64_t id, int day)
{
	return (int)sql_run(
		&tally->sql,
		"SELECT 1 FROM copies JOIN judgements USING (pile) JOIN deliveries USING (family) "
		"WHERE id = ? AND deliveries.since > judgements.since AND first_day <= ? LIMIT 1",
		"id", id, day);
}

int copies_read(struct tally *tally, int64_t id, struct copies_row *row)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;

	*row = (struct copies_row){ 0 };
	TRY(sql_select(&tally->sql, &rows, &open_rows,
		       "JOIN piles ON piles.id = pile WHERE copies.id = ? AND note IS NULL "
		       "AND copies.incoming = ?",
		       "ii", id, (int64_t)tally->side));
	return sql_next(&tally->sql, rows, &open_rows, row, NULL);
}

int64_t copies_quantity(struct tally *tally, int64_t id)
{
	return sql_run(&tally->sql, "SELECT max(quantity, 0) FROM copies WHERE id = ?", "i", id);
}

int copies_read_code(struct tally *tally, int64_t id, char **code)
{
	g_autoptr(GPtrArray) codes = g_ptr_array_new();

	TRY(sql_texts(&tally->sql, codes,
		      "SELECT iif(piles.gtin = '', '', 'GTIN ') || barcode FROM copies "
		      "JOIN piles ON piles.id = pile WHERE copies.id = ? AND note IS NULL "
		      "AND copies.incoming = ?",
		      "ii", id, (int64_t)tally->side));
	if (codes->len)
		*code = codes->pdata[0];
	return (int)codes->len;
}

int copies_set(struct tally *tally, int64_t id, int64_t quantity, int64_t shelved)
{
	return (int)sql_run(
		&tally->sql,
		"UPDATE copies SET undone = NOT ?2, quantity = iif(?2, ?2, quantity), "
		"  shelved = iif(?2, max(min(?3, ?2), 0), shelved) WHERE id = ?1 AND note IS NULL",
		"iii", id, quantity, shelved);
}

int copies_remember(struct tally *tally, int64_t id, int64_t *step)
{
	int64_t version = tally_version(tally);

	if (!*step)
		*step = TRY(sql_run(&tally->sql, "SELECT max(step) FROM taken_back", "")) + 1;
	return (int)sql_run(
		&tally->sql,
		"INSERT INTO taken_back SELECT ?1, ?2, id, quantity, shelved FROM copies "
		"WHERE id = ?3 AND quantity AND " IS_OPEN
		"AND id NOT IN (SELECT id FROM taken_back WHERE step = ?1)",
		"iii", *step, version, id);
}

int copies_forget(struct tally *tally)
{
	return (int)sql_run(&tally->sql, "DELETE FROM taken_back", "");
}

int64_t copies_find_remembered(struct tally *tally)
{
	int64_t version = tally_version(tally);

	return sql_run(&tally->sql,
		       "SELECT id FROM taken_back "
		       "WHERE step = (SELECT max(step) FROM taken_back) AND version = ?",
		       "i", version);
}

int copies_put_back(struct tally *tally)
{
	return sql_execute(
		&tally->sql,
		"UPDATE copies SET undone = 0, quantity = was.quantity, shelved = was.shelved "
		"FROM taken_back AS was "
		"WHERE was.id = copies.id AND step = (SELECT max(step) FROM taken_back);"
		"DELETE FROM taken_back WHERE step = (SELECT max(step) FROM taken_back)");
}

int copies_first_return(struct tally *tally)
{
	return sql_run_for_day(&tally->sql,
			       "SELECT day FROM copies WHERE NOT incoming AND NOT undone "
			       "AND NOT clock_unset ORDER BY id LIMIT 1",
			       "");
}

int copies_visit_arrived(struct tally *tally, const char *gtin, size_t digits,
			 int (*visit)(void *data, const struct copy *copy, int64_t quantity),
			 void *data)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;
	struct scan_row row;

	TRY(sql_select(
		&tally->sql, &rows, &scans,
		"WHERE incoming AND gtin BETWEEN substr(?1, 1, ?2) AND substr(?1, 1, ?2) || ':' "
		"AND quantity > 0 AND NOT undone AND NOT clock_unset",
		"ti", gtin, (int64_t)digits));
	while (TRY(sql_next(&tally->sql, rows, &scans, &row, NULL))) {
		struct copy copy = { .day = row.day, .picked = row.picked };

		snprintf(copy.code.gtin, sizeof(copy.code.gtin), "%s", row.gtin);
		snprintf(copy.code.addon, sizeof(copy.code.addon), "%s", row.addon);
		TRY(visit(data, &copy, row.quantity));
	}
	return 0;
}
