// SPDX-License-Identifier: MIT
#include "dismissals.h"

int dismissals_add(struct tally *tally, const struct dismissal *dismissal)
{
	return (int)sql_run(
		&tally->sql,
		"REPLACE INTO dismissed (title, issue, day) VALUES (?, ?, ?) RETURNING 1", "itd",
		dismissal->title, dismissal->issue, dismissal->day);
}

int dismissals_remove(struct tally *tally, int64_t title, const char *issue)
{
	return (int)sql_run(&tally->sql,
			    "DELETE FROM dismissed WHERE title = ? AND issue = ? RETURNING 1", "it",
			    title, issue);
}

int dismissals_have(struct tally *tally, int64_t title, const char *issue, int since, int before)
{
	return (int)sql_run(&tally->sql,
			    "SELECT 1 FROM dismissed WHERE title = ? AND issue = ? "
			    "AND day >= coalesce(?, '') AND day < coalesce(?, 'never')",
			    "itdd", title, issue, since, before);
}

int dismissals_visit(struct tally *tally, void (*visit)(void *data, const struct dismissal *each),
		     void *data)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	TRY(sql_query(
		&tally->sql, &row,
		"SELECT title, issue, max(day) FROM dismissed GROUP BY title, issue ORDER BY 3 DESC",
		""));
	while (TRY(sql_step(&tally->sql, row)))
		visit(data, &(struct dismissal){ sqlite3_column_int64(row, 0), sql_text(row, 1),
						 sql_day(row, 2) });
	return 0;
}
