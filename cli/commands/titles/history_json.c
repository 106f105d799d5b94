// SPDX-License-Identifier: MIT
#include "history_json.h"

#include <errno.h>

#include "cli/terminal/lines.h"
#include "core/common/date_text.h"
#include "desk/store/sql.h"
#include "host/event/bus.h"

/* SQLite has a JSON parser, which spares us another library. It parses each line once. */
#define SELECT_SCAN                                                     \
	"SELECT ?1->>'gtin', ?1->>'addon', ?1->>'time', ?1->>'title', " \
	"?1->>'purpose' LIKE '" BUS_PURPOSE_RETURNS                     \
	"%' OR ?1->>'warnings' LIKE '%\"clock-unset\"%'"

static int take_json_line(struct history *history, sqlite3_stmt *select, const struct line *line,
			  const struct reporter *reporter)
{
	const char *fault = NULL;
	int day = 0, r = 0;

	sqlite3_bind_text(select, 1, line->text, (int)line->len, SQLITE_STATIC);
	if (sqlite3_step(select) != SQLITE_ROW)
		fault = "is no JSON";
	else if (!(day = date_text_day(sql_text(select, 2))))
		fault = "has no time, as the lines of 'pubscan monitor --json' do";
	else
		r = history_add(history, sql_text(select, 0), sql_text(select, 1), day,
				!sqlite3_column_int(select, 4), sql_text(select, 3));
	history->bad += fault != NULL;
	if (fault)
		problem_report(reporter, line->number, NULL, "the line %s", fault);
	sqlite3_reset(select);
	return r;
}

int history_read_json(struct history *history, const struct reporter *reporter, int fd)
{
	struct lines lines = { .fd = fd };
	sqlite3_stmt *select = NULL;
	struct sql sql = { 0 };
	struct line line;
	int r = sqlite3_open(":memory:", &sql.db) == SQLITE_OK ?
			sql_query(&sql, &select, SELECT_SCAN, "") :
			-ENOMEM;

	while (r >= 0 && !lines.ended) {
		r = lines_read(&lines) ? 0 : -EIO;
		while (r >= 0 && lines_next(&lines, &line))
			r = take_json_line(history, select, &line, reporter);
	}
	sql_close(&sql);
	close(fd);
	return r < 0 ? problem_errno(reporter, r) : 0;
}
