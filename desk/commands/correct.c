// SPDX-License-Identifier: MIT
#include "correct.h"

#include "client/language/language.h"
#include "core/common/date_text.h"
#include "desk/store/copies.h"

int correct_quantity(struct desk *desk, int64_t row, int quantity)
{
	MOVED(desk);

	TRY(counting_set_quantity(desk->tally, &moved, row, quantity));
	desk->last = quantity ? row : 0;
	return step_show_change(desk, &moved, _("the count is that already"));
}

int correct_undo(struct desk *desk, const struct desk_command *command,
		 const struct shelf_marks *none_left)
{
	int64_t row = TRY(step_find_row(desk, command->code));

	if (command->code.len)
		return step_take_back(desk, TRY(copies_count_like(desk->tally, row)) ? row : 0, 1,
				      "");
	if (desk->next_quantity) {
		desk->next_quantity = 0;
		return step_say(desk, DESK_NOTICE, _("the next scan is one copy again"));
	}
	if (none_left->count) {
		TRY(shelf_unmark(desk->tally, none_left, 0));
		return step_say(desk, DESK_NOTICE, _("that is on the shelf list again"));
	}
	return row ? correct_quantity(desk, row, 0) :
		     step_say(desk, DESK_REFUSAL,
			      _("there is nothing to undo; what was sent stays"));
}

int correct_redo(struct desk *desk)
{
	MOVED(desk);

	if (!TRY(counting_put_back(desk->tally, &moved)))
		return step_say(desk, DESK_REFUSAL, _("nothing was undone just now"));
	return step_show_change(desk, &moved, _("the count is that already"));
}

/* Returns whether the shelf list had @code, which a day on sale may follow. */
static int mark_none_left(struct desk *desk, struct words code, struct shelf_marks *marks)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	int on_sale = command_take_day(&code);
	struct copy copy;

	TRY(step_decode(desk, code, &event));
	copy = step_copy_of(desk, event);
	TRY(shelf_mark_none_left(desk->tally, desk->options, &copy, on_sale, marks));
	if (marks->count)
		step_say(desk, DESK_NOTICE, _("none is left of %.*s, so it is off the shelf list"),
			 step_shown_len(code), code.text);
	return marks->count > 0;
}

int correct_none(struct desk *desk, const struct desk_command *command)
{
	return TRY(mark_none_left(desk, command->code, &desk->none_left)) ?
		       0 :
		       step_say(desk, DESK_REFUSAL,
				_("the shelf list does not have '%.*s' uncounted"),
				step_shown_len(command->code), command->code.text);
}

/* Returns whether it has refused, as the @row's copies of that day went to two suppliers. */
static int refuse_shared(struct desk *desk, int64_t id)
{
	g_autofree char *barcode = NULL;
	const char *supplier = NULL;
	char family[FAMILY_SIZE];
	struct copies_row row;
	MOVED(desk);

	TRY(copies_read(desk->tally, id, &row));
	TRY(piles_read_names(desk->tally, row.pile, family, &barcode));
	TRY(listing_make_some(desk->tally, &moved, barcode, family));
	FOR_EACH_IN(struct portion, portion, moved.portions) {
		if (portion->pile != row.pile || !line_is_accepted(portion->line))
			continue;
		if (supplier && strcmp(supplier, portion->line->supplier) != 0)
			return !step_ask_for_supplier(desk, portion->line->supplier);
		supplier = portion->line->supplier;
	}
	return 0;
}

int correct_set(struct desk *desk, const struct desk_command *command)
{
	int64_t row = TRY(step_find_row(desk, command->code)),
		count = TRY(copies_count_like(desk->tally, row));
	CLEANUP(freep) char *code = NULL;
	bool by_code = command->code.len && *command->code.text != '#';
	bool is_last_issues =
		by_code && TRY(copies_has_newer_issue(desk->tally, row, desk->options->on));
	struct shelf_marks marks = { 0 };

	if (by_code && !command->count && (!row || is_last_issues) &&
	    TRY(mark_none_left(desk, command->code, &desk->none_left)))
		return 0;
	if (!TRY(copies_read_code(desk->tally, row, &code)))
		return step_say(desk, DESK_REFUSAL,
				_("there is no such line; count a copy first, or see 'list'"));
	if (is_last_issues)
		return step_say(
			desk, DESK_REFUSAL,
			_("another issue has come since that was counted; to change that count, type 'set #%lld %d'"),
			(long long)row, command->count);
	/* More copies are of today, like any others. */
	if (command->count > count)
		return step_add_text(
			desk, code,
			(struct addition){ .quantity = command->count - count, .like = row });
	if (command->count && command->count < count && TRY(refuse_shared(desk, row)))
		return 0;
	TRY(step_take_back(desk, row, count - command->count, ""));
	if (by_code && !command->count)
		TRY(mark_none_left(desk, command->code, &marks));
	return 0;
}

int correct_allow(struct desk *desk, const struct desk_command *command)
{
	int64_t row = TRY(step_find_row(desk, command->code));
	MOVED(desk);

	if (!row)
		return step_say(desk, DESK_REFUSAL, _("there is no such copy to allow"));
	if (!TRY(counting_allow(desk->tally, &moved, row, command->code.len)))
		return step_say(desk, DESK_REFUSAL,
				_("only a copy that is early or late can be allowed"));
	return step_show_change(desk, &moved, _("that is marked as agreed"));
}

int correct_pick(struct desk *desk, const struct desk_command *command)
{
	int64_t row = TRY(copies_find_last(desk->tally));
	char date[64];
	MOVED(desk);

	snprintf(date, sizeof(date), "%.*s", step_shown_len(command->code), command->code.text);
	if (*date && !date_text_day(date))
		return step_say(
			desk, DESK_REFUSAL,
			_("'%s' is no day; use a day from the year 1900 on, as YYYY-MM-DD or D.M.YYYY"),
			date);
	if (!row)
		return step_say(desk, DESK_REFUSAL, _("scan a copy first"));
	if (!TRY(counting_pick(desk->tally, &moved, row, date_text_day(date))))
		return *date ? step_say(desk, DESK_REFUSAL,
					_("no issue with that barcode was on sale by %s"), date) :
			       step_say(desk, DESK_REFUSAL,
					_("no other issue with that barcode was on sale lately"));
	return step_show_change(desk, &moved, _("it is counted as that issue already"));
}
