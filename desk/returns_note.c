// SPDX-License-Identifier: MIT
#include "returns_note.h"

#include <errno.h>
#include <string.h>

#include "desk/store/schema.h"
#include "status.h"

#define FREEZE(table, change)                                                    \
	"CREATE TRIGGER closed_" table "_" change " BEFORE " change " ON " table \
	" BEGIN SELECT raise(ABORT, 'the tally is closed'); END;"
#define FREEZE_TABLE(table) FREEZE(table, "insert") FREEZE(table, "update") FREEZE(table, "delete")

struct reading {
	struct tally *tally;
	const struct note_request *request;
	const struct note_writer *writer;
	struct returns_note note;
	int notes;
};

void note_totals_add(struct note_totals *totals, const struct tally_line *line)
{
	size_t i = 0;

	totals->not_scanned += line_has_status(line, STATUS_NOT_SCANNED);
	if (!line_has_status(line, STATUS_DUE)) {
		totals->apart += line->copies;
		return;
	}
	totals->due += line->copies;
	while (i < totals->n_credits && strcmp(totals->credits[i].currency, line->currency) != 0)
		i++;
	if (!*line->credit || i == CURRENCIES_MAX) {
		totals->unpriced += line->copies;
		return;
	}
	totals->n_credits += i == totals->n_credits;
	snprintf(totals->credits[i].currency, sizeof(totals->credits[i].currency), "%.3s",
		 line->currency);
	money_add(&totals->credits[i].sum, line->credit, 1);
}

/* What the tally has once it is closed, and until then what the settings say. */
static int read_heading(struct tally *tally, const struct note_request *request,
			struct note_heading *heading)
{
	const struct settings *settings = request->settings;
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;
	char day[CALENDAR_TEXT_SIZE];

	calendar_format(request->day, day);
	TRY(sql_query(
		&tally->sql, &select,
		"SELECT date, coalesce(shop, ?3), coalesce(shop_address, ?4), "
		"coalesce(reference, replace(replace(?5, '{date}', date), '{tally}', ?6)), closed NOT NULL "
		"FROM (SELECT *, coalesce(closed, iif(?2, ?1, max(?1, (SELECT coalesce(max(day), '') "
		"FROM copies WHERE NOT undone)))) AS date FROM tally)",
		"titttt", day, (int64_t)request->fixed, settings->shop, settings->shop_address,
		*settings->reference ? settings->reference : "{tally}", tally->name));
	TRY(sql_step(&tally->sql, select));
	snprintf(heading->date, sizeof(heading->date), "%s", sql_text(select, 0));
	snprintf(heading->shop, sizeof(heading->shop), "%s", sql_text(select, 1));
	snprintf(heading->shop_address, sizeof(heading->shop_address), "%s", sql_text(select, 2));
	snprintf(heading->reference, sizeof(heading->reference), "%s", sql_text(select, 3));
	heading->closed = sqlite3_column_int(select, 4);
	return 0;
}

static int start_note(struct reading *reading, const char *supplier)
{
	const struct supplier_settings *settings =
		settings_find_supplier(reading->request->settings, supplier);
	struct note_heading *heading = &reading->note.heading;
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;
	const char *account = settings ? settings->account : "";

	if (heading->closed) {
		TRY(sql_query(&reading->tally->sql, &select,
			      "SELECT account FROM accounts WHERE supplier = ?", "t", supplier));
		account = TRY(sql_step(&reading->tally->sql, select)) ? sql_text(select, 0) : "";
	}
	snprintf(heading->account, sizeof(heading->account), "%s", account);
	snprintf(heading->supplier, sizeof(heading->supplier), "%s", supplier);
	reading->note.totals = (struct note_totals){ 0 };
	reading->note.part = NOTE_DUE;
	reading->notes++;
	if (reading->writer->start)
		reading->writer->start(reading->writer->data, &reading->note);
	return 0;
}

static void end_parts_before(struct reading *reading, enum note_part part)
{
	for (struct returns_note *note = &reading->note; reading->notes && note->part < part;
	     note->part++) {
		if (reading->writer->end_part)
			reading->writer->end_part(reading->writer->data, note);
		note->lines_in_part = 0;
	}
}

static int take_line(void *data, const struct tally_line *line)
{
	struct reading *reading = data;
	struct returns_note *note = &reading->note;

	if (reading->request->supplier &&
	    strcasecmp(line->supplier, reading->request->supplier) != 0)
		return 0;
	if (!reading->notes || strncasecmp(line->supplier, note->heading.supplier,
					   sizeof(note->heading.supplier) - 1) != 0) {
		end_parts_before(reading, NOTE_PARTS);
		TRY(start_note(reading, line->supplier));
	}
	if (!line_has_status(line, STATUS_DUE))
		end_parts_before(reading, line_has_status(line, STATUS_NOT_SCANNED) ?
						  NOTE_NOT_SCANNED :
						  NOTE_APART);
	reading->writer->line(reading->writer->data, note, line);
	note_totals_add(&note->totals, line);
	note->lines_in_part++;
	return 0;
}

static int read_notes(struct reading *reading)
{
	TRY(read_heading(reading->tally, reading->request, &reading->note.heading));
	TRY(lines_make_all(reading->tally, reading->note.heading.date));
	TRY(lines_visit(reading->tally, take_line, reading));
	end_parts_before(reading, NOTE_PARTS);
	return reading->notes;
}

int note_read_all(struct tally *tally, const struct note_request *request,
		  const struct note_writer *writer)
{
	TRY(sql_execute(&tally->sql, "BEGIN"));
	return sql_end(&tally->sql,
		       read_notes(&(struct reading){
			       .tally = tally, .request = request, .writer = writer }));
}

static int freeze_tally(struct tally *tally, const struct note_request *request)
{
	const struct settings *settings = request->settings;
	struct note_heading heading;

	TRY(read_heading(tally, request, &heading));
	TRY(sql_run(&tally->sql,
		    "UPDATE tally SET closed = ?, shop = ?, shop_address = ?, reference = ?",
		    "tttt", heading.date, heading.shop, heading.shop_address, heading.reference));
	for (size_t i = 0; i < settings->n_suppliers; i++)
		TRY(sql_run(&tally->sql, "INSERT INTO accounts VALUES (?, ?)", "tt",
			    settings->suppliers[i].name, settings->suppliers[i].account));
	/* A day that was worked out must not move with the time zone. The triggers stop other
	 * programs. */
	TRY(sql_execute(&tally->sql, "UPDATE copies SET day = " SQL_DAY
				     " WHERE day IS NULL AND NOT undone;" FREEZE_TABLE("copies")
					     FREEZE_TABLE("deliveries")));
	memcpy(tally->closed, heading.date, sizeof(tally->closed));
	return 0;
}

int note_close_tally(struct tally *tally, const struct note_request *request)
{
	TRY(tally_begin(tally));
	return sql_end(&tally->sql, freeze_tally(tally, request));
}

static int copy_credited(struct tally *tally, struct tally *previous)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;
	int r = lines_make_all(previous, "") ?:
					       sql_query(
						       &previous->sql, &select,
						       "SELECT delivery, supplier, copies FROM temp.lines WHERE delivery <> '' "
									      "AND status = '" STATUS_DUE "' UNION ALL SELECT * FROM earlier",
						       "");

	if (TRY(sql_run(&tally->sql, "SELECT previous <> ? FROM tally", "t", previous->purpose)))
		return sql_fail(&tally->sql, -EINVAL,
				"it follows another tally already; leave out --after");
	TRY(sql_run(&tally->sql, "UPDATE tally SET follows = ?, previous = ?", "tt",
		    previous->closed, previous->purpose));
	TRY(sql_execute(&tally->sql, "DELETE FROM earlier"));
	while (r >= 0 && (r = sql_step(&previous->sql, select)) > 0)
		TRY(sql_run(
			&tally->sql,
			"INSERT INTO earlier VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET copies = copies + ?3",
			"tti", sql_text(select, 0), sql_text(select, 1),
			(int64_t)sqlite3_column_int64(select, 2)));
	return r < 0 ? sql_fail(&tally->sql, r, tally_error(previous)) : 0;
}

int note_follow(struct tally *tally, struct tally *previous)
{
	if (!*previous->closed)
		return sql_fail(&tally->sql, -EINVAL,
				"the tally before it is still open; close that first");
	TRY(tally_begin(tally));
	return sql_end(&tally->sql, copy_credited(tally, previous));
}
