// SPDX-License-Identifier: MIT
#include "share.h"

#include <string.h>

#include "core/common/words.h"
#include "host/common/util.h"
#include "status.h"

static int64_t smaller(int64_t one, int64_t other)
{
	return one < other ? one : other;
}

static int64_t room(const struct consignment *each)
{
	return each->delivered < 0 ? INT64_MAX : each->delivered - each->sent - each->due;
}

int share_last_day(const struct consignment *consignment)
{
	bool is_dated = consignment->due_from && consignment->due_from != DAY_NEVER;

	return consignment->deadline ?: is_dated ? consignment->due_from + RECALL_DAYS : DAY_NEVER;
}

struct consignment *share_issue_on(const struct sharing *sharing, int day)
{
	struct consignment *found = NULL;

	FOR_EACH(each, sharing)
		if (each->first_day <= day && (!found || each->issue != found->issue))
			found = each;
	return found;
}

int share_issue_day(const struct sharing *sharing, const struct consignment *consignment, int day)
{
	if (consignment->off_sale && day >= consignment->off_sale)
		day = consignment->off_sale - 1;
	FOR_EACH(each, sharing)
		if (each->issue > consignment->issue && day >= each->first_day)
			day = each->first_day - 1;
	return day > consignment->first_day ? day : consignment->first_day;
}

static const char *status_on(const struct consignment *each, int day)
{
	if (each->deadline && day > each->deadline)
		return STATUS_LATE;
	if (each->old_after && day > each->old_after)
		return STATUS_OLD;
	return day < each->due_from ? STATUS_ON_SALE : STATUS_DUE;
}

/* Only a copy's @own issue, which may be NULL, takes it after it has left the shelf list. */
static bool is_due(const struct consignment *each, int day, const struct consignment *own)
{
	return status_is(status_on(each, day), STATUS_DUE) &&
	       ((own && each->issue == own->issue) ||
		(each->first_day <= day && day <= share_last_day(each)));
}

static bool may_take(const struct consignment *each, const struct consignment *own, enum hold hold)
{
	return hold == HOLD_NONE || (hold == HOLD_ISSUE ? each->issue == own->issue : each == own);
}

/* Of those that are due and have room, the one that takes the next copy; or NULL. */
static struct consignment *next_due(const struct sharing *sharing, int day,
				    const struct consignment *own, enum hold hold)
{
	struct consignment *best = NULL, *newest = NULL;
	int64_t best_rank = INT64_MAX;

	FOR_EACH(each, sharing)
		newest = is_due(each, day, own) ? each : newest;
	FOR_EACH(each, sharing) {
		int64_t rank = each->deadline ?: DAY_NEVER;

		if (!newest || !is_due(each, day, own) || room(each) <= 0 ||
		    !may_take(each, own, hold))
			continue;
		if (each->none_left || (each->issue != newest->issue && each->counted_on &&
					each->counted_on < newest->due_from))
			rank += DAY_NEVER;
		if (rank < best_rank) {
			best = each;
			best_rank = rank;
		}
	}
	return best;
}

static void note_count(struct consignment *each, int day)
{
	if (day >= each->due_from && (!each->counted_on || day < each->counted_on))
		each->counted_on = day;
}

static void use_up(struct consignment *each, struct sent_copies *sent, int64_t most)
{
	int64_t copies = smaller(sent->copies, most);

	if (copies <= 0)
		return;
	each->sent += copies;
	sent->copies -= copies;
	note_count(each, sent->day);
	each->is_done |= sent->day >= each->due_from || room(each) <= 0;
}

struct consignment *share_supplier_of(const struct sharing *sharing, struct consignment *issue,
				      const char *supplier)
{
	FOR_EACH(each, sharing)
		if (issue && each->issue == issue->issue && words_same(each->supplier, supplier))
			return each;
	return issue;
}

/* The consignment that @sent names, or of a renamed supplier the first of its issue; or NULL. */
static struct consignment *named_by(const struct sharing *sharing, const struct sent_copies *sent)
{
	if (sent->line)
		return &sharing->consignments[sent->line->consignment];
	return share_supplier_of(sharing,
				 sent->issue_day ? share_issue_on(sharing, sent->issue_day) : NULL,
				 sent->supplier);
}

struct consignment *share_find_sent(const struct sharing *sharing, const struct sent_copies *sent)
{
	struct consignment *own = share_issue_on(sharing, sent->day), *due = NULL;

	if (sent->issue_day)
		return named_by(sharing, sent);
	FOR_EACH(each, sharing) {
		if (!is_due(each, sent->day, own))
			continue;
		if (due && each->issue != due->issue)
			return NULL;
		due = due ?: each;
	}
	return due;
}

static void use_up_issue(const struct sharing *sharing, const struct consignment *issue,
			 struct sent_copies *sent)
{
	FOR_EACH(each, sharing)
		if (issue && each->issue == issue->issue)
			use_up(each, sent, room(each));
}

/*
 * For copies that their own supplier has no room for, as the notes have changed since. If their
 * issue is gone, only an add-on shows that they may be of the one that was on sale then.
 */
static void share_rest_of_sent(const struct sharing *sharing, struct sent_copies *sent)
{
	struct consignment *own = named_by(sharing, sent), *each;

	if (!own && sent->has_successor)
		return;
	use_up_issue(sharing, own, sent);
	if (!own && (sharing->has_addon || !sent->issue_day))
		own = share_issue_on(sharing, sent->day);
	while (sent->copies > 0 && (each = next_due(sharing, sent->day, own, HOLD_NONE)))
		use_up(each, sent, room(each));
	use_up_issue(sharing, own, sent);
	if (own)
		use_up(own, sent, INT64_MAX);
}

static void share_sent(const struct sharing *sharing)
{
	for (size_t i = 0; i < sharing->n_sent; i++) {
		struct sent_copies *sent = &sharing->sent[i];
		struct consignment *own = named_by(sharing, sent);

		if (own && !sent->copies)
			own->is_done = own->none_left = true;
		else if (own && (sent->line || words_same(own->supplier, sent->supplier)))
			use_up(own, sent, room(own));
	}
	for (size_t i = 0; i < sharing->n_sent; i++)
		if (sharing->sent[i].copies > 0)
			share_rest_of_sent(sharing, &sharing->sent[i]);
}

/* One scan on its way. @own is the first supplier of the issue that it stays with if apart. */
struct turn {
	const struct sharing *sharing;
	const struct scanned_copies *scan;
	struct consignment *own;
	enum hold hold;
	int64_t left;
};

static void give(struct turn *turn, struct consignment *each, const char *status, int64_t most)
{
	const struct sharing *sharing = turn->sharing;
	int64_t copies = smaller(turn->left, most);

	if (copies <= 0)
		return;
	turn->left -= copies;
	*(status_is(status, STATUS_DUE) ? &each->due : &each->apart_today) += copies;
	if (status_is(status, STATUS_DUE))
		note_count(each, turn->scan->day);
	if (sharing->take)
		sharing->take(sharing->data, turn->scan - sharing->scans,
			      each - sharing->consignments, status, copies);
}

/* Each supplier that has @status gets as many as it has room for, and the last one may get all. */
static void set_apart(struct turn *turn, const char *status, const char *as, bool takes_all)
{
	struct consignment *last = NULL;

	FOR_EACH(each, turn->sharing) {
		if (!may_take(each, turn->own, turn->hold ?: HOLD_ISSUE) ||
		    !status_is(status_on(each, turn->scan->day), status))
			continue;
		last = each;
		if (!takes_all)
			give(turn, each, as, room(each) - each->apart_today);
	}
	if (takes_all && last)
		give(turn, last, as, INT64_MAX);
}

/* A copy that is apart uses no room up. */
static void set_rest_apart(struct turn *turn, const char *if_due)
{
	static const char *const statuses[] = { STATUS_ON_SALE, STATUS_LATE, STATUS_OLD };

	if (turn->scan->apart)
		give(turn, turn->own, turn->scan->apart, INT64_MAX);
	for (size_t i = 0; i < ARRAY_SIZE(statuses); i++)
		set_apart(turn, statuses[i], statuses[i], false);
	set_apart(turn, STATUS_DUE, if_due, true);
	for (size_t i = 0; i < ARRAY_SIZE(statuses); i++)
		set_apart(turn, statuses[i], statuses[i], true);
}

struct consignment *share_own_issue(const struct sharing *sharing,
				    const struct scanned_copies *scan)
{
	bool is_held = scan->hold && scan->line;
	int issue = is_held ? sharing->consignments[scan->line->consignment].issue : scan->issue;

	FOR_EACH(each, sharing)
		if ((is_held || !scan->picked) && each->issue == issue)
			return each;
	return share_issue_on(sharing, scan->picked ?: scan->day) ?: sharing->consignments;
}

/* Whether the note of the issue that was picked has been put away. */
static bool has_lost_its_issue(const struct sharing *sharing, const struct scanned_copies *scan)
{
	return scan->hold ? !scan->line : scan->picked && !share_issue_on(sharing, scan->picked);
}

static enum hold hold_of(const struct scanned_copies *scan)
{
	if (scan->hold)
		return scan->hold > HOLD_LINE ? HOLD_LINE : scan->hold;
	return scan->picked ? HOLD_ISSUE : HOLD_NONE;
}

static void share_scan(const struct sharing *sharing, const struct scanned_copies *scan)
{
	struct turn turn = { sharing, scan, share_own_issue(sharing, scan), hold_of(scan),
			     scan->copies - scan->shelved };
	struct consignment *due;

	if (has_lost_its_issue(sharing, scan)) {
		turn.left = scan->copies;
		give(&turn, turn.own, STATUS_UNDATED, INT64_MAX);
		return;
	}
	if (turn.hold == HOLD_LINE && scan->line)
		turn.own = &sharing->consignments[scan->line->consignment];
	while (turn.left > 0 && !scan->is_final &&
	       (due = next_due(sharing, scan->day, turn.own, turn.hold)))
		give(&turn, due, STATUS_DUE, room(due));
	if (scan->agreed && !scan->apart) {
		FOR_EACH(each, sharing)
			if (may_take(each, turn.own, turn.hold ?: HOLD_ISSUE))
				give(&turn, each, STATUS_DUE, room(each));
		give(&turn, turn.own, STATUS_EXCESS, INT64_MAX);
	}
	set_rest_apart(&turn, STATUS_EXCESS);
	turn.left = scan->shelved;
	set_rest_apart(&turn, STATUS_ON_SALE);
}

void share_out(const struct sharing *sharing)
{
	int day = 0;

	share_sent(sharing);
	/* What the clerk has picked goes first, so that no guess takes its room. */
	for (int hold = HOLD_LINE; hold >= HOLD_NONE; hold--) {
		for (size_t i = 0; i < sharing->n_scans; i++) {
			const struct scanned_copies *scan = &sharing->scans[i];

			if ((int)hold_of(scan) != hold)
				continue;
			FOR_EACH(each, sharing)
				each->apart_today = scan->day == day ? each->apart_today : 0;
			day = scan->day;
			share_scan(sharing, scan);
		}
	}
}
