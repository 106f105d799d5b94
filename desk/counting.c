// SPDX-License-Identifier: MIT
#include "counting.h"

#include <string.h>

#include "host/event/field.h"
#include "afresh.h"
#include "desk/store/copies.h"
#include "desk/store/family.h"
#include "desk/rules/status.h"

/**
 * struct change - one under way
 * @id: the row that it is about
 * @number: with @text, what the caller gave
 * @step: its number in the table `taken_back`, or 0
 * @before: the lines of @barcode and @family as they were
 */
struct change {
	struct tally *tally;
	struct tally_lines *moved;
	int64_t id, number;
	const char *text;
	char *barcode, family[FAMILY_SIZE];
	int64_t step;
	struct tally_lines before;
};

static int look_before(struct change *change)
{
	change->before.date = change->moved->date;
	if (!change->barcode)
		return sql_no_memory(&change->tally->sql);
	return lines_make_some(change->tally, &change->before, change->barcode, change->family);
}

static int look_after(struct change *change)
{
	TRY(lines_make_some(change->tally, change->moved, change->barcode, change->family));
	return lines_compare(change->tally, change->moved, &change->before);
}

/* The clerk has these copies in hand, and is about to be told that some go back on the shelf. */
static int look_after_and_shelve(struct change *change)
{
	const struct tally_lines *moved = change->moved;
	int64_t on_sale = 0;

	TRY(look_after(change));
	for (size_t i = 0; i < moved->n_portions; i++)
		if (moved->portions[i].id == change->id &&
		    line_has_status(moved->portions[i].line, STATUS_ON_SALE))
			on_sale += moved->portions[i].copies;
	return (int)sql_run(&change->tally->sql,
			    "UPDATE copies SET shelved = ?2 WHERE id = ?1 AND shelved < ?2", "ii",
			    change->id, on_sale);
}

static int end_change(struct change *change, int result)
{
	free(change->barcode);
	lines_clear(&change->before);
	return sql_end(&change->tally->sql, result);
}

/* A row that is not open has no barcode, and so no lines. */
static int find_barcode(struct change *change)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	TRY(sql_query(&change->tally->sql, &row,
		      "SELECT max(barcode), family FROM open_copies WHERE id = ?", "i",
		      change->id));
	TRY(sql_step(&change->tally->sql, row));
	change->barcode = strdup(sql_text(row, 0));
	snprintf(change->family, sizeof(change->family), "%s", sql_text(row, 1));
	return 0;
}

static int change_row(struct change change, int (*step)(struct change *change))
{
	TRY(tally_begin(change.tally));
	return end_change(&change, find_barcode(&change) ?: look_before(&change) ?: step(&change));
}

/* The copies that went back on the shelf are the first to go. */
static int set_quantity(struct tally *tally, int64_t id, int64_t quantity)
{
	return (int)sql_run(
		&tally->sql,
		"UPDATE copies SET undone = NOT ?2, quantity = iif(?2, ?2, quantity), "
		"  shelved = iif(?2 BETWEEN 1 AND quantity, max(shelved + ?2 - quantity, 0), "
		"                shelved) WHERE id = ?1 AND note IS NULL",
		"ii", id, quantity);
}

static int forget_taken_back(struct tally *tally)
{
	return (int)sql_run(&tally->sql, "DELETE FROM taken_back", "");
}

/* As set_quantity(), and keeps what the row was if it loses copies. */
static int correct_quantity(struct change *change, int64_t id, int64_t quantity)
{
	struct tally *tally = change->tally;
	int64_t version = tally_version(tally);

	if (quantity > TRY(copies_quantity(tally, id)))
		TRY(forget_taken_back(tally));
	if (!change->step)
		change->step =
			TRY(sql_run(&tally->sql, "SELECT max(step) FROM taken_back", "")) + 1;
	TRY(sql_run(&tally->sql,
		    "INSERT INTO taken_back SELECT ?, ?, id, quantity, shelved FROM copies "
		    "WHERE id = ? AND quantity > ? AND NOT undone AND note IS NULL",
		    "iiii", change->step, version, id, quantity));
	return set_quantity(tally, id, quantity);
}

static int add_judged(struct change *change, const struct pubscan_options *options,
		      const struct addition *addition, const struct judgement *judgement)
{
	const struct pubscan_event *scan = addition->scan;
	const struct copy *copy = &addition->copy;
	struct tally *tally = change->tally;

	TRY(afresh_store_family(tally, options, copy, judgement));
	TRY(forget_taken_back(tally));
	TRY(set_quantity(tally, addition->replaced, 0));
	tally->upheavals += addition->replaced != 0;
	TRY(look_before(change));
	change->id = TRY(sql_run(
		&tally->sql,
		"INSERT OR IGNORE INTO copies (seq, cursor, scanner, raw, gtin, addon, quantity, day, "
		"  rules, clock_unset, picked, incoming, supplier) "
		"VALUES (nullif(?, 0), nullif(?, ''), ?, ?, ?, ?, ?, ?, ?, ?, "
		"  coalesce((SELECT picked FROM copies WHERE id = ?11), ?), ?, "
		"  (SELECT supplier FROM copies WHERE id = ?11)) RETURNING id",
		"itttttidtiidi", field_number(scan, "seq"), field_text(scan, "cursor"),
		field_text(scan, "scanner"), field_text(scan, "raw"), copy->code.gtin,
		copy->code.addon, addition->quantity, copy->day, copy->rules,
		(int64_t)copy->clock_unset, addition->like, addition->picked,
		(int64_t)tally->side));
	if (!change->id)
		return 0;
	TRY(afresh_store_judgement(tally, change->id, change->barcode, judgement));
	TRY(sql_run(&tally->sql, "INSERT OR IGNORE INTO counted_here VALUES (?)", "i", change->id));
	return look_after_and_shelve(change);
}

int64_t counting_add(struct tally *tally, struct tally_lines *moved,
		     const struct pubscan_options *options, const struct addition *addition)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct change change = { .tally = tally, .moved = moved };
	struct judgement judgement;

	if (judge_copy_with_new_event(options, &addition->copy, &judgement, &event) < 0)
		return sql_no_memory(&tally->sql);
	TRY(tally_begin(tally));
	change.barcode = copies_barcode(addition->scan);
	memcpy(change.family, judgement.family, sizeof(change.family));
	TRY(end_change(&change, add_judged(&change, options, addition, &judgement)));
	return change.id;
}

static int resize_row(struct change *change)
{
	TRY(correct_quantity(change, change->id, change->number));
	return look_after_and_shelve(change);
}

int counting_set_quantity(struct tally *tally, struct tally_lines *moved, int64_t id,
			  int64_t quantity)
{
	return change_row((struct change){ tally, moved, id, .number = quantity }, resize_row);
}

/* The row that the others have to be like changes last, since that may change its kind. */
static int change_alike(struct change *change, int64_t count,
			int (*step)(struct change *change, int64_t id, int64_t count))
{
	int64_t id = INT64_MAX, own = 0;

	while (count > 0 && (id = TRY(copies_find_like(change->tally, change->id, id)))) {
		int64_t quantity = TRY(copies_quantity(change->tally, id));

		quantity = quantity < count ? quantity : count;
		if (id == change->id)
			own = quantity;
		else
			TRY(step(change, id, quantity));
		count -= quantity;
	}
	return own ? step(change, change->id, own) : 0;
}

static int remove_copies(struct change *change, int64_t id, int64_t count)
{
	return correct_quantity(change, id, TRY(copies_quantity(change->tally, id)) - count);
}

static int remove_newest(struct change *change)
{
	TRY(change_alike(change, change->number, remove_copies));
	/* Or that scan would be counted as a copy when it comes again from the backlog. */
	TRY(sql_run(
		&change->tally->sql,
		"INSERT OR IGNORE INTO copies (undone, cursor, incoming) SELECT 1, ?1, ?2 WHERE ?1 <> ''",
		"ti", change->text, (int64_t)change->tally->side));
	return look_after(change);
}

int counting_take_back(struct tally *tally, struct tally_lines *moved, int64_t id, int64_t count,
		       const char *cursor)
{
	return change_row((struct change){ tally, moved, id, count, .text = cursor },
			  remove_newest);
}

/* A row of the last step that can be put back, or 0. */
static int64_t find_taken_back(struct tally *tally)
{
	int64_t version = tally_version(tally);

	return sql_run(&tally->sql,
		       "SELECT id FROM taken_back "
		       "WHERE step = (SELECT max(step) FROM taken_back) AND version = ?",
		       "i", version);
}

int counting_can_put_back(struct tally *tally)
{
	return TRY(find_taken_back(tally)) != 0;
}

static int restore_rows(struct change *change)
{
	struct sql *sql = &change->tally->sql;

	if (!TRY(find_taken_back(change->tally)))
		return 0;
	TRY(sql_run(sql,
		    "UPDATE copies SET undone = 0, quantity = was.quantity, shelved = was.shelved "
		    "FROM taken_back AS was "
		    "WHERE was.id = copies.id AND step = (SELECT max(step) FROM taken_back)",
		    ""));
	TRY(sql_run(sql, "DELETE FROM taken_back WHERE step = (SELECT max(step) FROM taken_back)",
		    ""));
	return look_after(change) ?: 1;
}

int counting_put_back(struct tally *tally, struct tally_lines *moved)
{
	int64_t id = TRY(find_taken_back(tally));

	return change_row((struct change){ tally, moved, .id = id }, restore_rows);
}

/* Copies that were scanned in time are late too, once the deadline has passed. */
static int allow_row(struct change *change, int64_t id, int64_t count)
{
	for (size_t i = 0; i < change->before.n_portions; i++) {
		const struct portion *portion = &change->before.portions[i];

		if (portion->id != id || !(status_can_be_allowed(portion->line->status) ||
					   line_is_overdue(portion->line, change->before.date)))
			continue;
		change->number += count;
		TRY(forget_taken_back(change->tally));
		return (int)sql_run(&change->tally->sql,
				    "UPDATE copies SET agreed = 1, shelved = 0 WHERE id = ?", "i",
				    id);
	}
	return 0;
}

static int allow_one(struct change *change)
{
	return allow_row(change, change->id, 1) ?: look_after(change) ?: change->number > 0;
}

static int allow_alike(struct change *change)
{
	return change_alike(change, INT64_MAX, allow_row) ?:
		       look_after(change)		  ?:
							    change->number > 0;
}

int counting_allow(struct tally *tally, struct tally_lines *moved, int64_t id, bool alike)
{
	return change_row((struct change){ tally, moved, .id = id },
			  alike ? allow_alike : allow_one);
}

/*
 * Of the issues that a copy scanned on @day can well be of, the one after @present, round. For
 * arrivals, each supplier of an issue has its turn.
 */
static const struct consignment *next_issue(const struct sharing *sharing, enum tally_side side,
					    size_t present, int day)
{
	const struct consignment *all = sharing->consignments,
				 *latest = share_issue_on(sharing, day);

	for (size_t step = 1; step < sharing->n_consignments; step++) {
		const struct consignment *each = &all[(present + step) % sharing->n_consignments];

		if ((side || each->issue != all[present].issue) &&
		    each->first_day <= day + EARLY_DAYS &&
		    (share_last_day(each) >= day - RECALL_DAYS || each == latest))
			return each;
	}
	return NULL;
}

static int pick_issue(struct change *change)
{
	CLEANUP(family_clear) struct family family = { 0 };
	const struct portion *portion = change->before.portions,
			     *end = portion + change->before.n_portions;
	const struct consignment *picked;

	while (portion < end && portion->id != change->id)
		portion++;
	if (portion == end || portion->line->consignment < 0)
		return 0;
	TRY(family_load(change->tally, change->tally->side, change->family, &family));
	picked = change->number ? share_issue_on(&family.sharing, (int)change->number) :
				  next_issue(&family.sharing, change->tally->side,
					     portion->line->consignment, portion->day);
	if (!picked)
		return 0;
	TRY(forget_taken_back(change->tally));
	TRY(sql_run(
		&change->tally->sql,
		"UPDATE copies SET picked = ?, supplier = ?, shelved = 0, agreed = 0 WHERE id = ?",
		"dti", share_issue_day(&family.sharing, picked, portion->day),
		change->tally->side && !change->number ? picked->supplier : NULL, change->id));
	return look_after_and_shelve(change) ?: 1;
}

int counting_pick(struct tally *tally, struct tally_lines *moved, int64_t id, int day)
{
	return change_row((struct change){ tally, moved, id, .number = day }, pick_issue);
}
