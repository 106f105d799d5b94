// SPDX-License-Identifier: MIT
#include "piles.h"

#include "host/event/field.h"
#include "desk/rules/status.h"
#include "days.h"

#define ROW struct pile
const struct sql_table piles_table = {
	"piles",
	(const struct sql_column[]){
		COLUMN_OF(id, SQL_ID),
		COLUMN(incoming),
		COLUMN(gtin),
		COLUMN(addon),
		COLUMN_OF(day, SQL_DAY),
		COLUMN(rules),
		COLUMN(clock_unset),
		COLUMN(barcode),
		COLUMN(agreed),
		COLUMN_OF(picked, SQL_DAY),
		COLUMN(supplier),
		COLUMN_OF(line, SQL_ID),
		COLUMN(hold),
		COLUMN(copies),
		COLUMN(shelved),
		COLUMN_OF(last, SQL_ID),
		COLUMN_FROM(has_had_note, SQL_BOOL, "piles.line NOT NULL"),
		COLUMN_FROM(is_invoiced, SQL_BOOL, "piles.line IN (SELECT line FROM invoiced)"),
		COLUMN_FROM(owner, SQL_TEXT,
			    "iif(piles.day BETWEEN recall AND until, lines.supplier, '')"),
		COLUMN_FROM(family, SQL_TEXT, "family"),
		COLUMN_FROM(since, SQL_INT, "since"),
		COLUMN_FROM(status, SQL_TEXT, "status"),
		COLUMN_FROM(code, SQL_TEXT, "code"),
		COLUMN_FROM(title, SQL_TEXT, "title"),
		COLUMN_FROM(issue, SQL_TEXT, "judgements.issue"),
		COLUMN_FROM(issue_start, SQL_TEXT, "issue_start"),
		COLUMN_FROM(price, SQL_TEXT, "price"),
		COLUMN_FROM(currency, SQL_TEXT, "currency"),
		COLUMN_FROM(is_final, SQL_BOOL, "is_final"),
		COLUMN_FROM(day_unsure, SQL_BOOL, "day_unsure"),
		{ 0 } }
};

/* With no day to go by, a pile is old once a later one is. */
#define RECENT                                                                              \
	"piles.id IN (SELECT id FROM piles WHERE incoming = 0 UNION ALL "                   \
	"  SELECT id FROM piles WHERE incoming = 1 AND day >= coalesce(?1, '') UNION ALL "  \
	"  SELECT id FROM piles WHERE clock_unset AND id > coalesce((SELECT id FROM piles " \
	"    WHERE incoming = 1 AND day < ?1 AND NOT clock_unset ORDER BY day DESC LIMIT 1), 0)) "

#define PLAIN                                               \
	"piles.copies AND iif(incoming AND piles.line, "    \
	"  piles.line NOT IN (SELECT line FROM invoiced), " \
	"  NOT EXISTS (SELECT 1 FROM deliveries WHERE family = judgements.family)) "

static int visit_rows(struct tally *tally, sqlite3_stmt *rows, pile_fn visit, void *data)
{
	struct pile pile;

	while (TRY(sql_next(&tally->sql, rows, &piles_table, &pile, NULL)))
		TRY(visit(data, &pile));
	return 0;
}

int piles_visit_recent(struct tally *tally, int from, pile_fn visit, void *data)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;

	TRY(sql_select(&tally->sql, &rows, &piles_table,
		       PILES_JOINED "WHERE last NOT NULL AND " RECENT "ORDER BY piles.id", "d",
		       from));
	return visit_rows(tally, rows, visit, data);
}

int piles_visit_plain(struct tally *tally, int from, const char *barcode, pile_fn visit, void *data)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;

	TRY(sql_select(&tally->sql, &rows, &piles_table,
		       barcode ? PILES_JOINED
			       "WHERE barcode = ?3 AND +incoming = ?2 AND " PLAIN
			       "AND (NOT ?2 OR clock_unset OR +piles.day >= coalesce(?1, '')) "
			       "ORDER BY +last DESC" :
				 PILES_JOINED "WHERE +incoming = ?2 AND " RECENT "AND " PLAIN
					      "ORDER BY +barcode, last DESC",
		       "dit", from, (int64_t)tally->side, barcode));
	return visit_rows(tally, rows, visit, data);
}

int64_t piles_find_or_add(struct tally *tally, const struct pile *like)
{
	int64_t id = TRY(sql_run(
		&tally->sql,
		"SELECT max(id) FROM piles WHERE (barcode, incoming, day, rules, clock_unset, picked) "
		"  IS (?1, ?2, ?3, ?4, ?5, ?6) AND NOT agreed AND supplier IS NULL AND hold = ?7 "
		"AND iif(hold, line = ?8, line IS NULL OR line IN (SELECT line FROM invoiced))",
		"tidtidii", like->barcode, (int64_t)like->incoming, like->day, like->rules,
		(int64_t)like->clock_unset, like->picked, (int64_t)like->hold, like->line));

	if (id && !TRY(piles_is_ahead(tally, id)))
		return id;
	return sql_insert(&tally->sql, &piles_table, like);
}

int piles_judge(struct tally *tally, int64_t id, const struct judgement *judgement)
{
	const struct pubscan_event *event = judgement->event;

	return (int)sql_run(
		&tally->sql,
		"INSERT INTO judgements (pile, family, since, status, is_final, code, title, issue, "
		"  issue_start, price, currency) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11) "
		"ON CONFLICT (pile) DO UPDATE "
		"SET (family, since, status, is_final, title, issue, issue_start, price, currency) "
		"  = (?2, ?3, ?4, ?5, ?7, ?8, ?9, ?10, ?11), day_unsure = 0 "
		"WHERE (family, since, status, title, issue, issue_start, price, currency) "
		"  IS NOT (?2, ?3, ?4, ?7, ?8, ?9, ?10, ?11) OR (is_final <> ?5 AND ?2 <> '') "
		"RETURNING 1",
		"itititttttt", id, judgement->family,
		(int64_t)(judgement->delivery ? judgement->delivery->since : 0), judgement->status,
		(int64_t)judgement->is_final, judgement->label, field_text(event, "title"),
		field_text(event, "issue"), field_text(event, "issue_start"),
		field_text(event, "price"), field_text(event, "currency"));
}

int piles_read_names(struct tally *tally, int64_t id, char family[FAMILY_SIZE], char **barcode)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	TRY(sql_query(
		&tally->sql, &row,
		"SELECT max(barcode), iif(incoming AND line, invoiced.family, judgements.family) "
		"FROM piles LEFT JOIN judgements ON pile = id LEFT JOIN invoiced USING (line) "
		"WHERE id = ?",
		"i", id));
	TRY(sql_step(&tally->sql, row));
	*barcode = g_strdup(sql_text(row, 0));
	snprintf(family, FAMILY_SIZE, "%s", sql_text(row, 1));
	return 0;
}

int piles_hold(struct tally *tally, int64_t id, int64_t line, enum hold hold)
{
	return (int)sql_run(&tally->sql, "UPDATE piles SET line = ?, hold = ? WHERE id = ?", "iii",
			    line, (int64_t)hold, id);
}

static int set_agreed(struct tally *tally, int64_t id, bool is_agreed)
{
	TRY(sql_run(&tally->sql,
		    "UPDATE copies SET shelved = 0 WHERE pile = ? AND note IS NULL AND NOT undone",
		    "i", id));
	return (int)sql_run(&tally->sql, "UPDATE piles SET agreed = ? WHERE id = ?", "ii",
			    (int64_t)is_agreed, id);
}

int piles_allow(struct tally *tally, int64_t id)
{
	return set_agreed(tally, id, true);
}

int piles_pick(struct tally *tally, int64_t id, int64_t line, enum hold hold, int day)
{
	TRY(piles_hold(tally, id, line, hold));
	TRY(sql_run(&tally->sql, "UPDATE piles SET picked = ? WHERE id = ?", "di", day, id));
	return set_agreed(tally, id, false);
}

static int64_t add_twin(struct tally *tally, int64_t id)
{
	int64_t twin = TRY(sql_run(
		&tally->sql,
		"INSERT INTO piles (incoming, gtin, addon, day, rules, clock_unset, barcode, agreed, "
		"  picked, supplier, line, hold) SELECT incoming, gtin, addon, day, rules, clock_unset, "
		"  barcode, agreed, picked, supplier, line, hold FROM piles WHERE id = ? RETURNING id",
		"i", id));

	TRY(sql_run(
		&tally->sql,
		"REPLACE INTO judgements SELECT ?, family, since, status, is_final, day_unsure, code, "
		"  title, issue, issue_start, price, currency FROM judgements WHERE pile = ?",
		"ii", twin, id));
	return twin;
}

int64_t piles_take_row(struct tally *tally, int64_t row)
{
	int64_t pile = TRY(sql_run(&tally->sql, "SELECT pile FROM copies WHERE id = ?", "i", row));
	int64_t twin = TRY(add_twin(tally, pile));

	TRY(sql_run(&tally->sql, "UPDATE copies SET pile = ? WHERE id = ?", "ii", twin, row));
	return twin;
}

/* Where copies go: to another pile, or with a @note that is not -1, off all piles. */
struct move {
	int64_t pile, note;
};

/* Takes as many as it can from one row, of which the rest keeps the id. Returns how many. */
static int64_t move_from_row(struct tally *tally, int64_t id, int64_t most, bool are_shelved,
			     struct move to)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *found = NULL;
	struct sql *sql = &tally->sql;
	int64_t row, copies, shelved;

	TRY(sql_query(
		sql, &found,
		"SELECT id, min(?2, iif(?3, min(shelved, quantity), quantity - shelved)) AS copies "
		"FROM copies WHERE pile = ?1 AND note IS NULL AND NOT undone AND copies > 0 "
		"ORDER BY id LIMIT 1",
		"iii", id, most, (int64_t)are_shelved));
	if (!TRY(sql_step(sql, found)))
		return 0;
	row = sqlite3_column_int64(found, 0);
	copies = sqlite3_column_int64(found, 1);
	shelved = are_shelved ? copies : 0;
	sqlite3_reset(found);
	if (TRY(sql_run(
		    sql,
		    "UPDATE copies SET pile = ?, note = nullif(?, -1) WHERE id = ? AND quantity = ? "
		    "RETURNING 1",
		    "iiii", to.pile, to.note, row, copies)))
		return copies;
	TRY(sql_run(
		sql,
		"INSERT INTO copies (counted, scanner, raw, gtin, addon, day, rules, clock_unset, "
		"  picked, incoming, is_part, quantity, shelved, pile, note) "
		"SELECT counted, scanner, raw, gtin, addon, day, rules, clock_unset, picked, incoming, "
		"  1, ?, ?, ?, nullif(?, -1) FROM copies WHERE id = ?",
		"iiiii", copies, shelved, to.pile, to.note, row));
	TRY(sql_run(sql,
		    "UPDATE copies SET quantity = quantity - ?, shelved = shelved - ? WHERE id = ?",
		    "iii", copies, shelved, row));
	return copies;
}

/* Copies can be on sale without having gone back on the shelf, so the other kind makes up. */
static int move_copies(struct tally *tally, int64_t id, int64_t copies, bool are_shelved,
		       struct move to)
{
	for (int round = 0; round < 2; round++)
		for (int64_t moved = 1; moved && copies; copies -= moved)
			moved = TRY(move_from_row(tally, id, copies, are_shelved != round, to));
	return 0;
}

static int is_all(struct tally *tally, int64_t id, int64_t copies)
{
	return (int)sql_run(&tally->sql, "SELECT copies = ? FROM piles WHERE id = ?", "ii", copies,
			    id);
}

int64_t piles_split(struct tally *tally, int64_t id, int64_t copies, bool are_shelved)
{
	int64_t twin;

	if (TRY(is_all(tally, id, copies)))
		return id;
	twin = TRY(add_twin(tally, id));
	TRY(move_copies(tally, id, copies, are_shelved, (struct move){ twin, -1 }));
	return twin;
}

int piles_hold_portion(struct tally *tally, const struct portion *portion, bool is_sure)
{
	const struct tally_line *line = portion->line;
	bool is_guessed = line->is_guessed && !is_sure;
	int64_t id;

	if (portion->is_held)
		return 0;
	id = TRY(piles_split(tally, portion->pile, portion->copies,
			     line_has_status(line, STATUS_ON_SALE)));
	return piles_hold(tally, id, line->delivery, is_guessed ? HOLD_GUESSED_LINE : HOLD_LINE);
}

int piles_send(struct tally *tally, int64_t id, int64_t copies, bool are_shelved, int64_t note)
{
	if (!TRY(is_all(tally, id, copies)))
		return move_copies(tally, id, copies, are_shelved, (struct move){ id, note });
	return (int)sql_run(
		&tally->sql,
		"UPDATE copies SET note = ? WHERE pile = ? AND note IS NULL AND NOT undone", "ii",
		note, id);
}

int piles_sweep(struct tally *tally)
{
	return sql_execute(&tally->sql,
			   "DELETE FROM judgements WHERE pile IN "
			   "  (SELECT id FROM piles WHERE incoming = 0 AND last IS NULL);"
			   "DELETE FROM piles WHERE incoming = 0 AND last IS NULL");
}

int piles_have_bare(struct tally *tally, const char *gtin, int day)
{
	return (int)sql_run(&tally->sql,
			    "SELECT 1 FROM piles WHERE (barcode, incoming) = (?, 1) AND day >= ? "
			    "AND +line IS NULL AND copies LIMIT 1",
			    "td", gtin, day);
}

int piles_is_ahead(struct tally *tally, int64_t id)
{
	return (int)sql_run(
		&tally->sql,
		"SELECT count(*) > 1 FROM (SELECT DISTINCT later.day FROM piles AS own "
		"CROSS JOIN copies AS later WHERE own.id = ? AND own.line IS NULL AND later.id > own.last "
		"AND NOT later.clock_unset AND +later.day < date(own.day, '-180 days') LIMIT 2)",
		"i", id);
}

int piles_have_misdated(struct tally *tally, const char *barcode, int since, int today)
{
	return (int)sql_run(
		&tally->sql,
		"SELECT 1 FROM piles AS own WHERE (barcode, incoming) = (?1, 1) AND +line IS NULL "
		"AND copies AND (+day > ?3 OR clock_unset) AND NOT EXISTS (SELECT 1 FROM piles "
		"  WHERE id > own.id AND NOT clock_unset AND +day < ?2) LIMIT 1",
		"tdd", barcode, since, today);
}
