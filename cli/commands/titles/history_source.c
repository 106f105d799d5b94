// SPDX-License-Identifier: MIT
#include "history_source.h"

#include <errno.h>

#include "cli/terminal/lines.h"
#include "client/calls.h"
#include "client/terminal/message.h"
#include "core/common/date_text.h"
#include "core/common/input_file.h"
#include "core/common/text.h"
#include "desk/store/sql.h"
#include "host/sightings/file.h"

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

static int read_json_lines(struct history *history, const struct reporter *reporter, int fd)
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

/* After a byte-order mark and white space, in UTF-8 or UTF-16. */
static bool starts_as_json(int fd)
{
	char start[64];
	ssize_t len = pread(fd, start, sizeof(start), 0), at = 0;

	while (at < len && strchr("\xef\xbb\xbf\xfe\xff \t\r\n", start[at]))
		at++;
	return at < len && start[at] == '{';
}

int history_from_file(struct history *history, const struct table_source *source)
{
	struct table_source named = *source;
	int fd;

	if (strcmp(source->reporter.path, "-") == 0)
		named.reporter.path = "/dev/stdin";
	fd = input_file_open(&named.reporter);
	return fd >= 0 && starts_as_json(fd) ? read_json_lines(history, &named.reporter, fd) :
					       history_read(history, &named, fd);
}

static int ask_daemon(struct history *history, sd_bus *bus, sd_bus_error *error)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	const char *day, *gtin, *addon;
	u32 count;

	if (sd_bus_call_method(bus, BUS_NAME, BUS_ROOT, BUS_MANAGER, "GetAllSightings", NULL,
			       &reply, NULL) < 0) {
		TRY(sd_bus_call_method(bus, BUS_NAME, BUS_ROOT, BUS_MANAGER, "GetSightings", error,
				       &reply, NULL));
		message_error(
			"what was scanned under a claim is left out; use sudo to have it too");
	}
	TRY(sd_bus_message_enter_container(reply, 'a', "(sssu)"));
	while (TRY(sd_bus_message_read(reply, "(sssu)", &day, &gtin, &addon, &count)))
		TRY(history_add(history, gtin, addon, date_text_day(day), (int)count, NULL));
	return 0;
}

int history_from_daemon(struct history *history, bool session)
{
	CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
	CLEANUP(sd_bus_flush_close_unrefp) sd_bus *bus = NULL;
	int r = session ? sd_bus_open_user(&bus) : sd_bus_open_system(&bus);

	if (r >= 0)
		r = ask_daemon(history, bus, &error);
	if (r >= 0)
		return 0;
	if (bus && !bus_is_not_running(&error))
		return client_complain(r, &error);
	r = sightings_file_read(history, SIGHTINGS_ALL, message_problem, NULL);
	if (r == -ENOENT)
		message_error(
			"pubscand is not running, and has left no record; name a file of past sales");
	return r;
}
