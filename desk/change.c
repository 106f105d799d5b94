// SPDX-License-Identifier: MIT
#include "change.h"

#include "desk/rules/status.h"
#include "desk/store/copies.h"

int change_look(const struct change *change, struct tally_lines *lines)
{
	lines->date = change->moved->date;
	return listing_make_some(change->tally, lines, change->barcode ?: "", change->family);
}

int change_look_at_pile(struct change *change, int64_t pile)
{
	TRY(piles_read_names(change->tally, pile, change->family, &change->barcode));
	return change_look(change, &change->before);
}

int change_look_at_row(struct change *change, int64_t row)
{
	struct copies_row found;

	TRY(copies_read(change->tally, row, &found));
	return change_look_at_pile(change, found.pile);
}

int change_look_at_line(struct change *change, int64_t line)
{
	TRY(family_of_line(change->tally, line, change->family));
	return change_look(change, &change->before);
}

int change_look_after(struct change *change, int64_t row)
{
	struct copies_row found;
	int64_t unshelved;

	TRY(change_look(change, change->moved));
	lines_compare(change->moved, &change->before);
	TRY(copies_read(change->tally, row, &found));
	unshelved = -found.pile_shelved;
	FOR_EACH_IN(struct portion, portion, change->moved->portions)
		if (portion->pile == found.pile && line_has_status(portion->line, STATUS_ON_SALE))
			unshelved += portion->copies;
	return unshelved > 0 && found.quantity ?
		       copies_set(change->tally, row, found.quantity, found.shelved + unshelved) :
		       0;
}

int64_t change_end(struct change *change, int64_t result)
{
	g_free(change->barcode);
	lines_clear(&change->before);
	TRY(sql_end(&change->tally->sql, result < 0 ? (int)result : 0));
	return result;
}

int change_reduce(struct change *change, int64_t row, int64_t copies, bool are_shelved)
{
	struct copies_row found;

	TRY(copies_read(change->tally, row, &found));
	TRY(copies_remember(change->tally, row, &change->step));
	return copies_set(change->tally, row, found.quantity - copies,
			  found.shelved - (are_shelved ? copies : 0));
}
