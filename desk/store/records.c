// SPDX-License-Identifier: MIT
#include "records.h"

#include "core/common/text.h"
#include "core/deliveries/store.h"

#define ROW struct delivery_record
static const struct sql_table lines_table = { "lines", (const struct sql_column[]){
							       COLUMN_OF(id, SQL_ID),
							       COLUMN(row_id),
							       COLUMN(first_row_id),
							       COLUMN_OF(may_continue, SQL_ID),
							       COLUMN_OF(covers, SQL_DAY),
							       COLUMN(issue),
							       COLUMN(gtin),
							       COLUMN(addon),
							       COLUMN(supplier),
							       COLUMN(note),
							       COLUMN_OF(day, SQL_DAY),
							       COLUMN_OF(recall, SQL_DAY),
							       COLUMN_OF(until, SQL_DAY),
							       COLUMN_OF(copies, SQL_KNOWN),
							       { 0 } } };
#undef ROW

#define ROW struct stored_delivery
#define TEXT(name) COLUMN_AT(#name, line.name, SQL_TEXT)
#define DAY(name) COLUMN_AT(#name, consignment.name, SQL_DAY)
const struct sql_table deliveries_table = {
	"deliveries",
	(const struct sql_column[]){
		COLUMN(family),
		COLUMN(position),
		COLUMN_AT("line", line.delivery, SQL_ID),
		COLUMN_AT("issue_id", line.issue_id, SQL_ID),
		COLUMN_AT("since", consignment.issue, SQL_INT),
		COLUMN(any_variant),
		DAY(first_day),
		DAY(off_sale),
		DAY(due_from),
		COLUMN(is_never_due),
		DAY(old_after),
		COLUMN_AT("delivered", consignment.delivered, SQL_KNOWN),
		COLUMN_AT("taken_off", consignment.taken_off, SQL_INT64),
		COLUMN_OF(sent_before, SQL_KNOWN),
		TEXT(supplier),
		TEXT(title),
		TEXT(code),
		TEXT(gtin),
		TEXT(addon),
		TEXT(issue),
		TEXT(issue_start),
		TEXT(on_sale),
		TEXT(price),
		TEXT(net_price),
		TEXT(currency),
		TEXT(deadline),
		TEXT(doubt),
		TEXT(article),
		TEXT(place),
		COLUMN_FROM(consignment.deadline, SQL_DAY, "deadline"),
		COLUMN_FROM(line.barcode, SQL_TEXT, "gtin || iif(addon = '', '', '+' || addon)"),
		{ 0 } }
};

struct barcode_numbers records_numbers(const char *gtin, const char *addon)
{
	struct code code = { .form = FORM_GTIN };
	struct delivery delivery;

	snprintf(code.gtin, sizeof(code.gtin), "%.*s", (int)text_digits(gtin, strlen(gtin)), gtin);
	snprintf(code.addon, sizeof(code.addon), "%s", addon);
	delivery_set_code(&delivery, &code);
	return (struct barcode_numbers){ (int64_t)delivery.key, delivery.addon };
}

static int read_records(struct tally *tally, sqlite3_stmt *rows, GArray *records,
			GStringChunk *texts)
{
	struct delivery_record record = { 0 };

	while (TRY(sql_next(&tally->sql, rows, &lines_table, &record, texts)))
		g_array_append_val(records, record);
	return 0;
}

int records_find_row(struct tally *tally, int64_t row_id, GArray *records, GStringChunk *texts)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;

	TRY(sql_select(&tally->sql, &rows, &lines_table,
		       "WHERE row_id = ?1 OR (first_row_id = ?1 AND first_row_id <> row_id)", "i",
		       row_id));
	return read_records(tally, rows, records, texts);
}

/* A periodical's variants differ in their last three digits. */
int records_find_alike(struct tally *tally, const struct delivery_record *like, int day,
		       GArray *records, GStringChunk *texts)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;

	TRY(sql_select(
		&tally->sql, &rows, &lines_table,
		"WHERE addon = ?1 AND gtin BETWEEN ?2 / 1000 * 1000 AND ?2 / 1000 * 1000 + 999 "
		"AND until >= coalesce(?3, '')",
		"iid", like->addon, like->gtin, day));
	return read_records(tally, rows, records, texts);
}

int records_find_other_addons(struct tally *tally, const struct delivery_record *like,
			      GArray *records, GStringChunk *texts)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;

	TRY(sql_select(&tally->sql, &rows, &lines_table,
		       "WHERE (day, gtin) = (?, ?) AND +addon <> ? AND note = ?", "diit", like->day,
		       like->gtin, like->addon, like->note));
	return read_records(tally, rows, records, texts);
}

int records_is_used(struct tally *tally, int64_t id)
{
	return (int)sql_run(
		&tally->sql,
		"SELECT EXISTS (SELECT 1 FROM returned WHERE line = ?1) "
		"OR EXISTS (SELECT 1 FROM arrived WHERE line = ?1) "
		"OR EXISTS (SELECT 1 FROM piles WHERE line = ?1 AND last AND (incoming OR hold))",
		"i", id);
}

int records_store(struct tally *tally, struct delivery_record *record)
{
	record->id = TRY(sql_insert(&tally->sql, &lines_table, record));
	return 0;
}

int records_drop(struct tally *tally, int64_t id, int64_t other)
{
	TRY(sql_run(&tally->sql, "UPDATE piles SET line = ? WHERE line = ?", "ii", other, id));
	return (int)sql_run(&tally->sql, "DELETE FROM lines WHERE id = ?", "i", id);
}

int records_loosen(struct tally *tally, int64_t id, int day, int64_t gtin)
{
	return (int)sql_run(
		&tally->sql,
		"UPDATE piles SET line = NULL WHERE line = ?1 AND incoming = 1 AND hold = 0 "
		"AND +day >= date(?2, '-2 days') AND ?3 IN (0, CAST(gtin AS INTEGER))",
		"idi", id, day, gtin);
}

int64_t records_add_issue(struct tally *tally)
{
	return sql_run(&tally->sql, "INSERT INTO issues DEFAULT VALUES RETURNING id", "");
}

int records_have_issue(struct tally *tally, int64_t id)
{
	return (int)sql_run(&tally->sql, "SELECT 1 FROM deliveries WHERE issue_id = ? LIMIT 1", "i",
			    id);
}

int records_store_invoiced(struct tally *tally, int64_t line, const char *family, int position,
			   int64_t credited)
{
	return (int)sql_run(
		&tally->sql,
		"REPLACE INTO invoiced (line, family, position, credited) VALUES (?, ?, ?, ?)",
		"itii", line, family, (int64_t)position, credited);
}

int records_forget_deliveries(struct tally *tally, const char *family)
{
	if (!family)
		return sql_execute(&tally->sql, "DELETE FROM invoiced; DELETE FROM deliveries");
	TRY(sql_run(&tally->sql, "DELETE FROM invoiced WHERE family = ?", "t", family));
	return (int)sql_run(&tally->sql, "DELETE FROM deliveries WHERE family = ? RETURNING 1", "t",
			    family);
}

/* The first copy may bring rules that the deliveries were not stored with. */
int records_have_delivery(struct tally *tally, const char *family, int since, const char *rules)
{
	return (int)sql_run(
		&tally->sql,
		"SELECT 1 FROM deliveries WHERE family = ?1 AND since = ?2 AND (?3 = '' OR "
		"EXISTS (SELECT 1 FROM judgements WHERE family = ?1))",
		"tit", family, (int64_t)since, rules);
}

int records_have_addons(struct tally *tally, const char *gtin)
{
	return (int)sql_run(
		&tally->sql,
		"SELECT 1 FROM deliveries "
		"WHERE family BETWEEN printf('%x+0', ?1) AND printf('%x+:', ?1) LIMIT 1",
		"i", records_numbers(gtin, "").gtin);
}
