// SPDX-License-Identifier: MIT
#include "sent.h"

#include "core/common/words.h"
#include "records.h"

#define ROW struct returned_row
const struct sql_table returned_table = { "returned", (const struct sql_column[]){
							      COLUMN_OF(rowid, SQL_ID),
							      COLUMN_OF(line, SQL_ID),
							      COLUMN(gtin),
							      COLUMN(addon),
							      COLUMN_OF(day, SQL_DAY),
							      COLUMN_OF(issue_day, SQL_DAY),
							      COLUMN(has_successor),
							      COLUMN(supplier),
							      COLUMN(copies),
							      COLUMN_OF(keep_until, SQL_DAY),
							      COLUMN_OF(note, SQL_ID),
							      { 0 } } };
#undef ROW

#define ROW struct arrived_row
const struct sql_table arrived_table = {
	"arrived", (const struct sql_column[]){ COLUMN_OF(rowid, SQL_ID),
						COLUMN_OF(line, SQL_ID),
						COLUMN(gtin),
						COLUMN(addon),
						COLUMN_OF(day, SQL_DAY),
						COLUMN(supplier),
						COLUMN(copies),
						COLUMN_AT("short", shortfall, SQL_INT64),
						COLUMN(extra),
						COLUMN_OF(delivered, SQL_KNOWN),
						COLUMN(taken_off),
						COLUMN(counted),
						COLUMN(price),
						COLUMN(net_price),
						COLUMN(currency),
						COLUMN(credit),
						{ 0 } }
};
#undef ROW

/* A line that the notes @may_continue is no proof of what was invoiced. */
struct sums_row {
	struct line_sums sums;
	const char *supplier;
	bool may_continue;
};

#define ROW struct sums_row
#define SUM(field, expression) COLUMN_FROM(sums.field, SQL_INT64, expression)
#define LAST_CLAIM " FROM arrived WHERE line = id AND short ORDER BY rowid DESC LIMIT 1)"
#define MAY_CONTINUE                                                  \
	"SELECT may_continue FROM lines AS own WHERE issue = ?1 AND " \
	"EXISTS (SELECT 1 FROM invoiced WHERE line = own.id) AND "    \
	"NOT EXISTS (SELECT 1 FROM invoiced WHERE line = own.may_continue)"
static const struct sql_table sums_table = {
	"lines",
	(const struct sql_column[]){
		SUM(invoiced, "iif(id IN (SELECT line FROM invoiced), coalesce(copies, -1), 0)"),
		SUM(returned, "(SELECT sum(copies) FROM returned WHERE line = id)"),
		SUM(claimed, "(SELECT sum(short) FROM arrived WHERE line = id)"),
		SUM(ever_claimed, "(SELECT sum(max(short, 0)) FROM arrived WHERE line = id)"),
		SUM(invoiced_then, "(SELECT delivered" LAST_CLAIM),
		SUM(credited_then, "(SELECT taken_off" LAST_CLAIM),
		COLUMN(supplier),
		COLUMN_FROM(may_continue, SQL_BOOL, "id IN (" MAY_CONTINUE ")"),
		{ 0 } }
};

int64_t sent_add_returned(struct tally *tally, const struct portion *portion)
{
	const struct tally_line *line = portion->line;
	struct barcode_numbers barcode = records_numbers(line->gtin, line->addon);

	return sql_insert(&tally->sql, &returned_table,
			  &(struct returned_row){ .line = line->delivery,
						  .gtin = barcode.gtin,
						  .addon = barcode.addon,
						  .copies = portion->copies,
						  .note = line->note,
						  .supplier = line->supplier,
						  .day = portion->day,
						  .issue_day = portion->issue_day,
						  .keep_until = portion->keep_until,
						  .has_successor = portion->has_successor });
}

int sent_add_claim(struct tally *tally, const struct tally_line *line)
{
	struct barcode_numbers barcode = records_numbers(line->gtin, line->addon);
	int day = TRY(sql_run_for_day(&tally->sql, "SELECT day FROM lines WHERE id = ?", "i",
				      line->delivery));

	TRY(sql_insert(&tally->sql, &arrived_table,
		       &(struct arrived_row){ .line = line->delivery,
					      .gtin = barcode.gtin,
					      .addon = barcode.addon,
					      .shortfall = line->shortfall,
					      .extra = line->extra,
					      .delivered = line->delivered,
					      .taken_off = line->credited,
					      .counted = line->copies,
					      .supplier = line->supplier,
					      .price = line->price,
					      .net_price = line->net_price,
					      .currency = line->currency,
					      .credit = line->credit,
					      .day = day ?: line->counted_on }));
	return 0;
}

int sent_end_claims(struct tally *tally)
{
	return sql_execute(&tally->sql,
			   "UPDATE tally SET claimed_id = (SELECT max(id) FROM copies)");
}

int sent_unmark(struct tally *tally, int64_t count, int64_t last)
{
	return (int)sql_run(
		&tally->sql,
		"DELETE FROM returned WHERE rowid > ?1 - ?2 AND rowid <= ?1 AND NOT copies", "ii",
		last, count);
}

int sent_unmark_line(struct tally *tally, int64_t line)
{
	return (int)sql_run(&tally->sql,
			    "DELETE FROM returned WHERE line = ? AND NOT copies RETURNING 1", "i",
			    line);
}

int64_t sent_add_up(struct tally *tally, const struct tally_line *line, GArray *sums)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;
	struct sums_row row;

	TRY(sql_select(&tally->sql, &rows, &sums_table,
		       "WHERE id IN (SELECT id FROM lines WHERE issue = ?1 UNION " MAY_CONTINUE ")",
		       "i", line->issue_id));
	while (TRY(sql_next(&tally->sql, rows, &sums_table, &row, NULL))) {
		if (row.may_continue)
			row.sums.invoiced_then = row.sums.credited_then = 0;
		if (words_same(row.supplier, line->supplier))
			g_array_append_val(sums, row.sums);
	}
	return sql_run(&tally->sql,
		       "SELECT taken_off FROM deliveries WHERE issue_id = ? AND supplier = ?", "it",
		       line->issue_id, line->supplier);
}
