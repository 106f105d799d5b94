// SPDX-License-Identifier: MIT
#include "days.h"

/* The lines of the last year that may have a claim to take back. */
#define CAME_AFTER_A_CLAIM                                                                            \
	"SELECT id FROM lines AS own WHERE id IN (SELECT line FROM arrived WHERE short "              \
	"  AND +day >= date(?1, '-1 year') GROUP BY +line HAVING sum(short) > 0) "                    \
	"AND (SELECT total((SELECT total(copies) FROM piles WHERE line = lines.id AND incoming = 1) " \
	"  + (SELECT total(copies) FROM arrived WHERE line = lines.id) "                              \
	"  - coalesce((SELECT counted FROM arrived WHERE line = lines.id AND short "                  \
	"              ORDER BY rowid DESC LIMIT 1), min(lines.copies, "                              \
	"    (SELECT total(copies) FROM piles WHERE line = lines.id AND incoming = 1)))) "            \
	"  FROM lines WHERE issue = own.issue) > 0"

/* A desk that was started with a wrong clock is followed by one with the right one. */
int days_listed_from(struct tally *tally, int today)
{
	int opened = TRY(sql_run_for_day(&tally->sql, "SELECT opened FROM tally", ""));

	return opened ? MIN(opened, today) - ARRIVALS_LISTED_DAYS : 0;
}

/*
 * Not what could no longer be returned when this count began, or was a closed tally's. For
 * arrivals it goes by the last day of counting, which may have been of an older delivery.
 */
int days_find_uncounted(struct tally *tally, int date, struct list_days *days)
{
	days->with_uncounted = true;
	days->after = TRY(sql_run_for_day(&tally->sql, "SELECT max(closed) FROM predecessors", ""));
	days->on = TRY(sql_run_for_day(
		&tally->sql,
		tally->side == SIDE_ARRIVALS ?
			"SELECT min(?1, coalesce((SELECT min(piles.day, "
			"  coalesce(date(max(lines.day), '+6 days'), piles.day)) "
			"  FROM piles LEFT JOIN lines ON lines.id = line WHERE incoming = 1 AND +last NOT NULL "
			"  AND piles.day >= coalesce(?2, '') GROUP BY piles.day ORDER BY piles.day DESC LIMIT 1), ?1))" :
			"SELECT min(?1, max(coalesce((SELECT min(day) FROM piles "
			"    WHERE incoming = 0 AND last NOT NULL AND NOT clock_unset), ?1), "
			"  coalesce((SELECT date FROM notes WHERE NOT incoming ORDER BY number DESC LIMIT 1), '')))",
		"dd", date, days->from));
	return 0;
}

int days_last_scan(struct tally *tally)
{
	return sql_run_for_day(&tally->sql,
			       "SELECT max(day) FROM piles WHERE incoming = ? AND +last NOT NULL",
			       "i", (int64_t)tally->side);
}

int days_oldest_open(struct tally *tally, int today)
{
	int from = TRY(days_listed_from(tally, today));

	return sql_run_for_day(
		&tally->sql,
		"SELECT min(day) FROM (SELECT ?1 AS day "
		"UNION ALL SELECT min(piles.day, coalesce(until, piles.day)) FROM piles "
		"  LEFT JOIN lines ON lines.id = line WHERE incoming = 0 AND last NOT NULL AND NOT clock_unset "
		"UNION ALL SELECT coalesce(until, piles.day) FROM piles LEFT JOIN lines ON lines.id = line "
		"  WHERE incoming = 1 AND piles.day >= coalesce(?2, '') AND +last NOT NULL AND NOT clock_unset "
		"UNION ALL SELECT until FROM lines WHERE id IN (" CAME_AFTER_A_CLAIM "))",
		"dd", today, from);
}

int days_name_returns(struct tally *tally, int date, const struct list_days *days, GPtrArray *names)
{
	return sql_texts(&tally->sql, names,
			 "SELECT family FROM piles CROSS JOIN judgements ON pile = id "
			 "WHERE incoming = 0 AND last NOT NULL AND family <> '' UNION "
			 "SELECT family FROM deliveries WHERE off_sale <> '' AND off_sale <= ?1 "
			 "AND iif(deadline = '', date(off_sale, '+31 days'), deadline) >= ?2",
			 "dd", date, days->on);
}

int days_name_arrivals(struct tally *tally, int date, const struct list_days *days,
		       GPtrArray *names)
{
	return sql_texts(
		&tally->sql, names,
		"SELECT iif(line, invoiced.family, judgements.family) AS name FROM piles "
		"LEFT JOIN judgements ON pile = id LEFT JOIN invoiced USING (line) "
		"WHERE incoming = 1 AND day >= coalesce(?3, '') AND name <> '' "
		"UNION SELECT family FROM invoiced WHERE line IN (" CAME_AFTER_A_CLAIM ") "
		"UNION SELECT family FROM invoiced CROSS JOIN lines ON id = line WHERE ?2 NOT NULL "
		"AND (day IS NULL OR day BETWEEN date(?2, '-7 days') AND date(?1, '+7 days'))",
		"ddd", date, days->on, days->from);
}
