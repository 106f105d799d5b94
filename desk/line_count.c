// SPDX-License-Identifier: MIT
#include "line_count.h"

#include "desk/rules/status.h"
#include "desk/store/copies.h"

static int look_at(struct change *change, struct line_key name)
{
	return name.delivery ? change_look_at_line(change, name.delivery) :
			       change_look_at_row(change, name.row);
}

static struct tally_line *find_line(const struct tally_lines *lines, struct line_key name)
{
	for (size_t i = 0; i < lines->count; i++) {
		struct tally_line *line = lines->all[i];

		if (line->delivery == name.delivery && line_has_status(line, name.status) &&
		    (name.delivery || line->id == name.row))
			return line;
	}
	return NULL;
}

/* Copies that are shared out would flow into the room that the change makes, or out of it. */
static int hold_all(struct change *change, struct line_key name, int64_t count)
{
	const struct tally_line *own = find_line(&change->before, name);
	bool is_needed = own && own->delivered >= 0 && count > own->delivered - own->earlier;
	bool is_for_issue = own && line_has_status(own, STATUS_ARRIVED);

	for (int holds = 0; holds < 2 && name.delivery; holds++) {
		FOR_EACH_IN(struct portion, portion, change->before.portions) {
			const struct tally_line *line = portion->line;

			if (!line->delivery || (is_for_issue && line->issue_id != own->issue_id))
				continue;
			is_needed |= line->delivery != name.delivery || line->is_guessed;
			if (holds && is_needed)
				TRY(piles_hold_portion(change->tally, portion, line == own));
		}
	}
	return 0;
}

/* Takes up to so many @copies off a @line, the newest first. Returns how many are left to take. */
static int64_t reduce_line(struct change *change, const struct tally_lines *lines,
			   const struct tally_line *line, int64_t copies)
{
	for (guint i = lines->portions ? lines->portions->len : 0; line && i--;) {
		const struct portion *portion = &g_array_index(lines->portions, struct portion, i);
		bool are_shelved = line_has_status(line, STATUS_ON_SALE);
		int64_t left = portion->line == line ? MIN(copies, portion->copies) : 0;

		copies -= left;
		for (int64_t row, taken; left; left -= taken) {
			row = TRY(copies_find_in_pile(change->tally, portion->pile, are_shelved,
						      false));
			taken = TRY(copies_quantity(change->tally, row));
			taken = MIN(taken ?: left, left);
			TRY(change_reduce(change, row, taken, are_shelved));
		}
	}
	return copies;
}

/* Copies that were too many would take the place of those that go. */
static int reduce(struct change *change, struct line_key name, int64_t copies)
{
	CLEANUP(lines_clear) struct tally_lines lines = { 0 };
	struct line_key excess = { name.delivery, .status = STATUS_EXCESS };

	TRY(change_look(change, &lines));
	if (name.delivery && status_is(name.status, STATUS_DUE))
		TRY(reduce_line(change, &lines, find_line(&lines, excess), INT64_MAX));
	return TRY(reduce_line(change, &lines, find_line(&lines, name), copies)) ? -EPERM : 0;
}

static int64_t set_count(struct change *change, const struct pubscan_options *options,
			 struct line_key name, int64_t count, struct addition more)
{
	const struct tally_line *line;
	int64_t row = 0;

	TRY(look_at(change, name));
	line = find_line(&change->before, name);
	more.quantity = count - (line ? line->copies : 0);
	TRY(hold_all(change, name, count));
	if (more.quantity < 0)
		TRY(reduce(change, name, -more.quantity));
	/* A row with no copies says that none came. */
	if (more.quantity > 0 ||
	    (!count && name.delivery && status_is(name.status, STATUS_ARRIVED) && line &&
	     (line->copies || !line->counted_on))) {
		more.quantity = MAX(more.quantity, 0);
		row = TRY(counting_add_within(change, options, &more));
	}
	TRY(change_look_after(change, row));
	return row;
}

int64_t line_count_set(struct tally *tally, struct tally_lines *moved,
		       const struct pubscan_options *options, struct line_key name, int64_t count,
		       const struct addition *more)
{
	struct change change = { tally, .moved = moved };

	TRY(tally_begin(tally));
	return change_end(&change, set_count(&change, options, name, count, *more));
}

static int allow_portion(struct tally *tally, const struct portion *portion)
{
	int64_t pile = TRY(piles_split(tally, portion->pile, portion->copies,
				       line_has_status(portion->line, STATUS_ON_SALE)));

	if (portion->line->delivery)
		TRY(piles_hold(tally, pile, portion->line->delivery, HOLD_LINE));
	TRY(piles_allow(tally, pile));
	TRY(copies_forget(tally));
	return 1;
}

static int uncheck_portion(struct tally *tally, const struct portion *portion)
{
	int found = 0;

	for (int64_t row; (row = TRY(copies_find_in_pile(tally, portion->pile, false, true)));
	     found = 1)
		TRY(copies_set(tally, row, 0, 0));
	return found;
}

static int change_portions(struct change *change, struct line_key name, bool allows)
{
	const struct tally_line *line;
	int done = 0;

	TRY(look_at(change, name));
	line = find_line(&change->before, name);
	if (!line || (allows && !counting_can_allow(line, change->before.date)))
		return 0;
	FOR_EACH_IN(struct portion, portion, change->before.portions)
		if (portion->line == line)
			done |= TRY(
				(allows ? allow_portion : uncheck_portion)(change->tally, portion));
	TRY(change_look_after(change, 0));
	return done;
}

int line_count_allow(struct tally *tally, struct tally_lines *moved, struct line_key name)
{
	struct change change = { tally, .moved = moved };

	TRY(tally_begin(tally));
	return (int)change_end(&change, change_portions(&change, name, true));
}

int line_count_uncheck(struct tally *tally, struct tally_lines *moved, struct line_key name)
{
	struct change change = { tally, .moved = moved };

	TRY(tally_begin(tally));
	return (int)change_end(&change, change_portions(&change, name, false));
}
