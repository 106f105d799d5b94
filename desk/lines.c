// SPDX-License-Identifier: MIT
#include "lines.h"

#include <string.h>

#include "desk/store/schema.h"
#include "allot.h"
#include "status.h"

#define CREATE_LINES                                                                                 \
	"CREATE TEMP TABLE IF NOT EXISTS lines (key TEXT PRIMARY KEY, supplier, title, code, gtin, " \
	"addon, raw, issue, issue_start, status, price, net_price, currency, deadline, copies, "     \
	"delivered, earlier, id, delivery, place, was DEFAULT 0);"                                   \
	"CREATE INDEX IF NOT EXISTS temp.lines_by_delivery ON lines (delivery, place);"              \
	"DELETE FROM temp.lines"

/* Of copies that no delivery accounts for. */
#define ADD_PLAIN_LINES(where)                                                                       \
	"INSERT INTO temp.lines (key, supplier, title, code, gtin, addon, raw, issue, issue_start, " \
	"status, price, currency, copies, id) "                                                      \
	"SELECT json_array(gtin, addon, issue, status, price, currency, iif(gtin = '', raw, '')), "  \
	"'', title, code, gtin, addon, iif(gtin = '', raw, ''), issue, issue_start, status, price, " \
	"currency, sum(quantity), max(id) FROM main.copies WHERE NOT undone "                        \
	"AND delivery NOT IN (SELECT delivery FROM deliveries) " where " GROUP BY 1 "                \
	"ON CONFLICT DO UPDATE SET copies = excluded.copies, id = excluded.id"

#define SELECT_LINES                                                                         \
	"SELECT supplier, title, code, gtin, addon, "                                        \
	"iif(gtin = '', raw, gtin || iif(addon = '', '', '+' || addon)) AS barcode, issue, " \
	"issue_start, status, price, net_price, currency, deadline, copies, "                \
	"coalesce(delivered, -1), earlier, copies - was, id FROM temp.lines "

const char *line_name(const struct tally_line *line)
{
	return *line->title ? line->title : *line->code ? line->code : line->barcode;
}

bool line_has_status(const struct tally_line *line, const char *status)
{
	return strcmp(line->status, status) == 0;
}

int lines_make_all(struct tally *tally, const char *date)
{
	TRY(sql_execute(&tally->sql, CREATE_LINES));
	TRY(sql_execute(&tally->sql, ADD_PLAIN_LINES("")));
	TRY(allot_copies(tally, NULL));
	return allot_not_scanned(tally, date);
}

static int make_scope(struct tally *tally, const struct line_scope *scope)
{
	if (*scope->delivery)
		TRY(allot_copies(tally, scope->delivery));
	return (int)sql_run(
		&tally->sql,
		ADD_PLAIN_LINES("AND gtin = ?1 AND addon = ?2 AND (gtin <> '' OR raw = ?3)"), "ttt",
		scope->gtin, scope->addon, scope->raw);
}

int lines_before_change(struct tally *tally, const struct line_scope *scope)
{
	TRY(sql_execute(&tally->sql, CREATE_LINES));
	TRY(make_scope(tally, scope));
	return (int)sql_run(&tally->sql, "UPDATE temp.lines SET was = copies, copies = 0", "");
}

int lines_after_change(struct tally *tally, const struct line_scope *scope)
{
	return make_scope(tally, scope);
}

static void add_figures(struct tally_line *line)
{
	const char *price = *line->net_price ? line->net_price : line->price;
	bool due = line_has_status(line, STATUS_DUE);
	struct money credit = { 0 };

	line->sold = -1;
	if (line->delivered >= 0 && (due || line_has_status(line, STATUS_NOT_SCANNED)))
		line->sold = line->delivered - line->earlier - line->copies;
	if (due && *price) {
		money_add(&credit, price, line->copies);
		money_format(money_round(credit, money_decimals(line->currency)), line->credit);
	}
}

static int visit_rows(struct tally *tally, const char *text, tally_line_fn visit, void *data)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;

	TRY(sql_query(&tally->sql, &select, text, ""));
	while (TRY(sql_step(&tally->sql, select))) {
		struct tally_line line = { 0 };
		const char **texts[] = { &line.supplier, &line.title,	    &line.code,
					 &line.gtin,	 &line.addon,	    &line.barcode,
					 &line.issue,	 &line.issue_start, &line.status,
					 &line.price,	 &line.net_price,   &line.currency,
					 &line.deadline };
		int64_t *numbers[] = { &line.copies, &line.delivered, &line.earlier, &line.change,
				       &line.id };
		int column = 0;

		for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
			*texts[i] = sql_text(select, column++);
		for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
			*numbers[i] = sqlite3_column_int64(select, column++);
		add_figures(&line);
		TRY(visit(data, &line));
	}
	return 0;
}

int lines_visit(struct tally *tally, tally_line_fn visit, void *data)
{
	return visit_rows(tally,
			  SELECT_LINES
			  "ORDER BY supplier = '', supplier COLLATE NOCASE, "
			  "status <> '" STATUS_DUE "', status = '" STATUS_NOT_SCANNED "', status, "
			  "title COLLATE NOCASE, code, issue_start, length(issue), issue, barcode",
			  visit, data);
}

int lines_visit_changed(struct tally *tally, tally_line_fn visit, void *data)
{
	return visit_rows(tally,
			  SELECT_LINES "WHERE copies <> was ORDER BY status <> '" STATUS_DUE
				       "', place",
			  visit, data);
}
