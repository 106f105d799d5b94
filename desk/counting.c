// SPDX-License-Identifier: MIT
#include "counting.h"

#include "afresh.h"
#include "desk/rules/share_in.h"
#include "desk/rules/status.h"
#include "desk/store/copies.h"
#include "desk/store/preferences.h"

/* Runs @step on each row like the @row, the newest first, for so many of their copies in all. */
static int change_alike(struct change *change, int64_t row, int64_t count,
			int (*step)(struct change *change, int64_t id, int64_t count))
{
	int64_t id = INT64_MAX, own = 0;
	int done = 0;

	while (count > 0 && (id = TRY(copies_find_like(change->tally, row, id)))) {
		int64_t quantity = TRY(copies_quantity(change->tally, id));

		quantity = MIN(quantity, count);
		if (id == row)
			own = quantity;
		else
			done |= TRY(step(change, id, quantity));
		count -= quantity;
	}
	/* The row that the others have to be like changes last, since that may change its kind. */
	if (own)
		done |= TRY(step(change, row, own));
	return done;
}

/* The copies that went back on the shelf are the first to go. */
static int remove_copies(struct change *change, int64_t id, int64_t count)
{
	return change_reduce(change, id, count, true);
}

static int64_t find_pile(struct tally *tally, const struct addition *addition, struct copy *copy)
{
	g_autofree char *barcode = copies_barcode(addition->scan);
	struct copies_row like;

	TRY(copies_read(tally, addition->like, &like));
	copy->picked = like.picked ?: copy->picked;
	if (addition->line || !like.hold)
		like.line = addition->line;
	return piles_find_or_add(tally,
				 &(struct pile){ .incoming = copy->is_incoming,
						 .gtin = copy->code.gtin,
						 .addon = copy->code.addon,
						 .day = copy->day,
						 .rules = copy->rules,
						 .clock_unset = copy->clock_unset,
						 .barcode = barcode,
						 .picked = copy->picked,
						 .line = like.line,
						 .hold = addition->line ? HOLD_LINE : like.hold });
}

/* Returns the pile, judged and with its line. */
static int64_t prepare_pile(struct tally *tally, const struct pubscan_options *options,
			    const struct addition *addition, struct copy *copy)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	int64_t pile = TRY(find_pile(tally, addition, copy));
	struct judgement judgement;

	copy->is_librarys = site_is_library(tally, options);
	if (judge_copy_with_new_event(options, copy, &judgement, &event) < 0)
		return sql_no_memory(&tally->sql);
	TRY(afresh_store_family(tally, options, copy, &judgement));
	if (TRY(piles_judge(tally, pile, &judgement)) && judgement.delivery)
		TRY(family_bind(tally, judgement.family));
	return pile;
}

int64_t counting_add_within(struct change *change, const struct pubscan_options *options,
			    const struct addition *addition)
{
	struct tally *tally = change->tally;
	struct copy copy = addition->copy;
	int64_t pile = TRY(prepare_pile(tally, options, addition, &copy));

	if (!change->before.date)
		TRY(change_look_at_pile(change, pile));
	if (addition->quantity)
		TRY(copies_forget(tally));
	return copies_add(tally, addition->scan, &copy, addition->quantity, pile);
}

static int64_t add_row(struct change *change, const struct pubscan_options *options,
		       const struct addition *addition)
{
	int64_t row;

	if (addition->replaces_alike)
		TRY(change_alike(change, addition->replaced, INT64_MAX, remove_copies));
	TRY(copies_set(change->tally, addition->replaced, 0, 0));
	change->tally->upheavals += addition->replaced != 0;
	row = TRY(counting_add_within(change, options, addition));
	TRY(change_look_after(change, row));
	return row;
}

int64_t counting_add(struct tally *tally, struct tally_lines *moved,
		     const struct pubscan_options *options, const struct addition *addition)
{
	struct change change = { tally, .moved = moved };

	TRY(tally_begin(tally));
	return change_end(&change, add_row(&change, options, addition));
}

static int resize_row(struct change *change, int64_t id, int64_t quantity)
{
	struct copies_row row;

	TRY(change_look_at_row(change, id));
	TRY(copies_read(change->tally, id, &row));
	if (quantity > row.quantity) {
		TRY(copies_forget(change->tally));
		TRY(copies_set(change->tally, id, quantity, row.shelved));
	} else if (quantity < row.quantity || !quantity) {
		TRY(remove_copies(change, id, row.quantity - quantity));
	}
	return change_look_after(change, quantity ? id : 0);
}

int counting_set_quantity(struct tally *tally, struct tally_lines *moved, int64_t id,
			  int64_t quantity)
{
	struct change change = { tally, .moved = moved };

	TRY(tally_begin(tally));
	return (int)change_end(&change, resize_row(&change, id, quantity));
}

static int remove_newest(struct change *change, int64_t id, int64_t count, const char *cursor)
{
	TRY(change_look_at_row(change, id));
	TRY(change_alike(change, id, count, remove_copies));
	TRY(copies_pass_over(change->tally, cursor));
	return change_look_after(change, 0);
}

int counting_take_back(struct tally *tally, struct tally_lines *moved, int64_t id, int64_t count,
		       const char *cursor)
{
	struct change change = { tally, .moved = moved };

	TRY(tally_begin(tally));
	return (int)change_end(&change, remove_newest(&change, id, count, cursor));
}

int counting_can_put_back(struct tally *tally)
{
	return TRY(copies_find_remembered(tally)) != 0;
}

static int restore_rows(struct change *change)
{
	int64_t id = TRY(copies_find_remembered(change->tally));

	if (!id)
		return 0;
	TRY(change_look_at_row(change, id));
	TRY(copies_put_back(change->tally));
	TRY(change_look_after(change, 0));
	return 1;
}

int counting_put_back(struct tally *tally, struct tally_lines *moved)
{
	struct change change = { tally, .moved = moved };

	TRY(tally_begin(tally));
	return (int)change_end(&change, restore_rows(&change));
}

/* Copies that were scanned in time are late too, once the deadline has passed. */
bool counting_can_allow(const struct tally_line *line, int date)
{
	return status_can_be_allowed(line->status) ||
	       (line_is_overdue(line, date) && line->agreed < line->copies);
}

static int allow_row(struct change *change, int64_t id, int64_t count)
{
	struct copies_row row;

	(void)count;
	TRY(copies_read(change->tally, id, &row));
	FOR_EACH_IN(struct portion, portion, change->before.portions) {
		if (portion->pile != row.pile ||
		    !counting_can_allow(portion->line, change->before.date))
			continue;
		row.pile = TRY(piles_take_row(change->tally, id));
		TRY(piles_allow(change->tally, row.pile));
		TRY(copies_forget(change->tally));
		return 1;
	}
	return 0;
}

static int allow_rows(struct change *change, int64_t id, bool alike)
{
	int allowed;

	TRY(change_look_at_row(change, id));
	allowed = TRY(alike ? change_alike(change, id, INT64_MAX, allow_row) :
			      allow_row(change, id, 1));
	TRY(change_look_after(change, 0));
	return allowed;
}

int counting_allow(struct tally *tally, struct tally_lines *moved, int64_t id, bool alike)
{
	struct change change = { tally, .moved = moved };

	TRY(tally_begin(tally));
	return (int)change_end(&change, allow_rows(&change, id, alike));
}

/*
 * Of the issues that a copy scanned on @day can well be of, the one after that of the line
 * @present, round. With @by_lines, each supplier and each top-up has its turn.
 */
static const struct arrival *next_choice(const struct sharing *sharing,
					 const struct arrival *present, bool by_lines, int day)
{
	const struct consignment *latest = share_issue_on(sharing, day);

	for (size_t step = 1; step < sharing->n_arrivals; step++) {
		const struct arrival *each =
			&sharing->arrivals[(present - sharing->arrivals + step) %
					   sharing->n_arrivals];
		const struct consignment *own = &sharing->consignments[each->consignment];

		if (!each->is_gone &&
		    (by_lines || !share_in_is_same_issue(sharing, each, present)) &&
		    (each->day ?: own->first_day) <= day + EARLY_DAYS &&
		    (share_last_day(own) >= day - RECALL_DAYS || own == latest))
			return each;
	}
	return NULL;
}

static int pick_issue(struct change *change, int64_t id, int day)
{
	CLEANUP(family_clear) struct family family = { 0 };
	const struct sharing *sharing = &family.sharing;
	bool by_lines = change->tally->side == SIDE_ARRIVALS && !day;
	const struct arrival *picked = NULL;
	struct copies_row row;
	int scanned_on = 0;
	int64_t before;

	TRY(change_look_at_row(change, id));
	TRY(copies_read(change->tally, id, &row));
	TRY(family_load(change->tally, change->tally->side, change->family, &family));
	/* The row is taken to have the last of its pile's copies, and goes by the first of those.
	 */
	before = row.pile_copies - row.quantity;
	FOR_EACH_IN(struct portion, portion, change->before.portions) {
		if (portion->pile != row.pile || before < 0)
			continue;
		picked = family_find_line(&family, portion->line->delivery);
		scanned_on = portion->day;
		before -= portion->copies;
	}
	if (picked && day)
		picked =
			share_issue_on(sharing, day) ?
				share_in_match(
					sharing,
					&(struct scanned_copies){ scanned_on, .picked = day }, "") :
				NULL;
	else if (picked)
		picked = next_choice(sharing, picked, by_lines, scanned_on);
	if (!picked)
		return 0;
	TRY(copies_forget(change->tally));
	row.pile = TRY(piles_take_row(change->tally, id));
	TRY(piles_pick(
		change->tally, row.pile, picked->id, by_lines ? HOLD_LINE : HOLD_ISSUE,
		share_issue_day(sharing, &sharing->consignments[picked->consignment], scanned_on)));
	TRY(change_look_after(change, id));
	return 1;
}

int counting_pick(struct tally *tally, struct tally_lines *moved, int64_t id, int day)
{
	struct change change = { tally, .moved = moved };

	TRY(tally_begin(tally));
	return (int)change_end(&change, pick_issue(&change, id, day));
}
