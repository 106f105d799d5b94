// SPDX-License-Identifier: MIT
#include "notes.h"

#include "host/settings/settings.h"

struct note_row {
	struct returns_note note;
	const char *line_order, *language;
};

#define ROW struct note_row
#define TEXT(name) COLUMN_AT(#name, note.name, SQL_TEXT)
static const struct sql_table notes_table = {
	"notes", (const struct sql_column[]){ COLUMN_AT("number", note.number, SQL_INT64),
					      TEXT(supplier),
					      TEXT(date),
					      TEXT(shop),
					      TEXT(shop_address),
					      TEXT(account),
					      TEXT(reference),
					      COLUMN_AT("closing", note.is_closing, SQL_BOOL),
					      COLUMN(line_order),
					      COLUMN(language),
					      COLUMN_AT("incoming", note.is_claim, SQL_BOOL),
					      { 0 } }
};
#undef ROW

#define ROW struct tally_line
static const struct sql_table lines_table = {
	"note_lines",
	(const struct sql_column[]){ COLUMN(note),
				     COLUMN_AT("position", made, SQL_INT),
				     COLUMN(supplier),
				     COLUMN(title),
				     COLUMN(code),
				     COLUMN(gtin),
				     COLUMN(addon),
				     COLUMN(barcode),
				     COLUMN(issue),
				     COLUMN(issue_start),
				     COLUMN(on_sale),
				     COLUMN(status),
				     COLUMN(price),
				     COLUMN(net_price),
				     COLUMN(currency),
				     COLUMN(deadline),
				     COLUMN(doubt),
				     COLUMN(copies),
				     COLUMN_OF(delivered, SQL_KNOWN),
				     COLUMN_AT("returned_earlier", earlier, SQL_INT64),
				     COLUMN(agreed),
				     COLUMN_OF(sold, SQL_KNOWN),
				     COLUMN(credit),
				     COLUMN(article),
				     COLUMN(place),
				     COLUMN_AT("short", shortfall, SQL_INT64),
				     COLUMN(extra),
				     COLUMN(top_up),
				     COLUMN_AT("sold_out", is_sold_out, SQL_BOOL),
				     { 0 } }
};

int notes_store(struct tally *tally, const struct returns_note *note,
		const struct tally_lines *lines)
{
	TRY(sql_insert(&tally->sql, &notes_table,
		       &(struct note_row){ *note, note->by_rows ? ORDER_ROWS : ORDER_TITLES,
					   note->language->code }));
	for (size_t i = 0; i < note->count; i++) {
		struct tally_line line = *lines->all[note->first + i];

		line.note = note->number;
		line.made = i;
		TRY(sql_insert(&tally->sql, &lines_table, &line));
	}
	return 0;
}

static int read_lines(struct tally *tally, int64_t number, struct tally_lines *lines)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;
	struct tally_line line = line_blank();

	TRY(sql_select(&tally->sql, &rows, &lines_table, "WHERE note = ? ORDER BY position", "i",
		       number));
	while (TRY(sql_next(&tally->sql, rows, &lines_table, &line, NULL)))
		lines_add(lines, &line);
	return 0;
}

int notes_read(struct tally *tally, int64_t number, GArray *notes, struct tally_lines *lines)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;
	struct note_row row = { 0 };

	lines_text(lines, "");
	TRY(sql_select(&tally->sql, &rows, &notes_table,
		       "WHERE number BETWEEN ?1 AND iif(?1, ?1, 1e18) AND (?1 OR closing) "
		       "AND incoming = ?2 ORDER BY number",
		       "ii", number, (int64_t)tally->side));
	while (TRY(sql_next(&tally->sql, rows, &notes_table, &row, lines->texts))) {
		row.note.language = language_find(row.language);
		row.note.by_rows = strcmp(row.line_order, ORDER_ROWS) == 0;
		row.note.first = lines->count;
		TRY(read_lines(tally, row.note.number, lines));
		row.note.count = lines->count - row.note.first;
		g_array_append_val(notes, row.note);
	}
	return 0;
}

int64_t notes_last(struct tally *tally)
{
	return sql_run(&tally->sql, "SELECT max(number) FROM notes", "");
}
