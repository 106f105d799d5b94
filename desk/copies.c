// SPDX-License-Identifier: MIT
#include "copies.h"

#include <errno.h>

#include "host/event/field.h"
#include "afresh.h"
#include "lines.h"

#define KIND "(gtin, addon, iif(gtin = '', raw, ''), delivery, issue, status)"
#define LIKE_ROW               \
	"NOT undone AND " KIND \
	" = (SELECT gtin, addon, iif(gtin = '', raw, ''), delivery, issue, status FROM copies WHERE id = ?1)"

int copies_has_scan(struct tally *tally, const char *cursor)
{
	return (int)sql_run(&tally->sql, "SELECT 1 FROM copies WHERE cursor = ?", "t", cursor);
}

static int set_quantity(struct tally *tally, int64_t id, int64_t quantity)
{
	return (int)sql_run(
		&tally->sql,
		"UPDATE copies SET undone = NOT ?2, quantity = iif(?2, ?2, quantity) WHERE id = ?1",
		"ii", id, quantity);
}

static int64_t insert_row(struct tally *tally, const struct copy *copy,
			  const struct pubscan_event *scan, const struct judgement *judgement,
			  int64_t quantity)
{
	const struct pubscan_event *event = judgement->event;
	char day[CALENDAR_TEXT_SIZE];

	calendar_format(copy->day, day);
	return sql_run(
		&tally->sql,
		"INSERT OR IGNORE INTO copies (seq, cursor, scanner, raw, gtin, addon, quantity, day, rules, "
		"clock_unset, status, delivery, code, title, issue, issue_start, issue_end, price, currency) "
		"VALUES (nullif(?, 0), nullif(?, ''), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
		"itttttittittttttttt", field_number(scan, "seq"), field_text(scan, "cursor"),
		field_text(scan, "scanner"), field_text(scan, "raw"), copy->code.gtin,
		copy->code.addon, quantity, day, copy->rules, (int64_t)copy->clock_unset,
		judgement->status, judgement->key, judgement->label, field_text(event, "title"),
		field_text(event, "issue"), field_text(event, "issue_start"),
		field_text(event, "issue_end"), field_text(event, "price"),
		field_text(event, "currency"));
}

static int64_t add_judged(struct tally *tally, const struct copy *copy,
			  const struct pubscan_event *scan, const struct judgement *judgement,
			  int64_t quantity)
{
	struct line_scope scope = { copy->code.gtin, copy->code.addon, field_text(scan, "raw"),
				    judgement->key };
	int64_t id;

	TRY(lines_before_change(tally, &scope));
	id = TRY(insert_row(tally, copy, scan, judgement, quantity));
	TRY(sql_run(&tally->sql, "INSERT OR IGNORE INTO counted_here VALUES (?)", "i", id));
	TRY(lines_after_change(tally, &scope));
	return id;
}

int64_t copies_add(struct tally *tally, const struct pubscan_options *options,
		   const struct copy *copy, const struct pubscan_event *scan, int64_t quantity,
		   int64_t replaced)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL, *scratch = NULL;
	struct judgement judgement;
	int64_t id;

	if (pubscan_event_new(&event) < 0 || pubscan_event_new(&scratch) < 0)
		return sql_fail(&tally->sql, -ENOMEM, "out of memory");
	judgement.event = event;
	if (judge_copy(options, copy, &judgement) < 0)
		return sql_fail(&tally->sql, -ENOMEM, "out of memory");
	TRY(tally_begin(tally));
	id = judgement.delivery ? afresh_store_issue(tally, options, judgement.delivery, scratch) :
				  0;
	if (id >= 0 && replaced)
		id = set_quantity(tally, replaced, 0);
	if (id >= 0)
		id = add_judged(tally, copy, scan, &judgement, quantity);
	TRY(sql_end(&tally->sql, id < 0 ? (int)id : 0));
	return id;
}

int64_t copies_find_last(struct tally *tally)
{
	return sql_run(
		&tally->sql,
		"SELECT id FROM copies WHERE NOT undone AND (id <= ? OR id IN counted_here) ORDER BY id DESC LIMIT 1",
		"i", tally->inherited);
}

int64_t copies_find_code(struct tally *tally, const struct pubscan_event *scan)
{
	return sql_run(
		&tally->sql,
		"SELECT max(id) FROM copies WHERE NOT undone AND gtin = ? AND addon = ? AND (gtin <> '' OR raw = ?)",
		"ttt", field_text(scan, "gtin"), field_text(scan, "addon"),
		field_text(scan, "raw"));
}

int64_t copies_quantity(struct tally *tally, int64_t id)
{
	return sql_run(&tally->sql, "SELECT max(quantity, 1) FROM copies WHERE id = ?", "i", id);
}

int64_t copies_count_like(struct tally *tally, int64_t id)
{
	return sql_run(&tally->sql, "SELECT sum(quantity) FROM copies WHERE " LIKE_ROW, "i", id);
}

int copies_read_code(struct tally *tally, int64_t id, char **code)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;

	TRY(sql_query(
		&tally->sql, &select,
		"SELECT iif(gtin = '', raw, 'GTIN ' || gtin || iif(addon = '', '', '+' || addon)) FROM copies WHERE id = ? AND raw IS NOT NULL",
		"i", id));
	if (!TRY(sql_step(&tally->sql, select)))
		return 0;
	*code = strdup(sql_text(select, 0));
	return *code ? 1 : sql_fail(&tally->sql, -ENOMEM, "out of memory");
}

/* Runs lines_before_change() or lines_after_change() for the copies around the row @id. */
static int with_scope(struct tally *tally, int64_t id,
		      int (*step)(struct tally *tally, const struct line_scope *scope))
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	TRY(sql_query(&tally->sql, &row,
		      "SELECT gtin, addon, raw, delivery FROM copies WHERE id = ?", "i", id));
	TRY(sql_step(&tally->sql, row));
	return step(tally, &(struct line_scope){ sql_text(row, 0), sql_text(row, 1),
						 sql_text(row, 2), sql_text(row, 3) });
}

int copies_set_quantity(struct tally *tally, int64_t id, int64_t quantity)
{
	TRY(tally_begin(tally));
	return sql_end(&tally->sql, with_scope(tally, id, lines_before_change) ?:
					    set_quantity(tally, id, quantity)  ?:
					    with_scope(tally, id, lines_after_change));
}

static int remove_newest(struct tally *tally, int64_t id, int64_t count, const char *cursor)
{
	while (count > 0) {
		int64_t newest = TRY(sql_run(
			&tally->sql, "SELECT max(id) FROM copies WHERE " LIKE_ROW, "i", id));
		int64_t quantity = TRY(copies_quantity(tally, newest));

		if (!newest)
			break;
		TRY(set_quantity(tally, newest, quantity > count ? quantity - count : 0));
		count -= quantity;
	}
	/* Or that scan would be counted as a copy when it comes again from the backlog. */
	return (int)sql_run(
		&tally->sql,
		"INSERT OR IGNORE INTO copies (undone, cursor) SELECT 1, ?1 WHERE ?1 <> ''", "t",
		cursor);
}

int copies_take_back(struct tally *tally, int64_t id, int64_t count, const char *cursor)
{
	TRY(tally_begin(tally));
	return sql_end(&tally->sql, with_scope(tally, id, lines_before_change)	    ?:
					    remove_newest(tally, id, count, cursor) ?:
					    with_scope(tally, id, lines_after_change));
}
