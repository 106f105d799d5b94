// SPDX-License-Identifier: MIT
#include "desk.h"

#include "client/language/language.h"
#include "host/event/field.h"
#include "desk/store/copies.h"
#include "correct.h"
#include "desk/store/records.h"
#include "dismiss.h"
#include "recount.h"
#include "desk/returns_note.h"
#include "desk/rules/status.h"

static bool lacks_addon(const struct pubscan_event *event)
{
	return !field_find(event, "addon") &&
	       (field_equals(event, "kind", "serial") || field_equals(event, "kind", "product"));
}

/* Whether it is no code, or one whose add-on the scanner has missed. */
static int is_misread(const struct desk *desk, const struct pubscan_event *scan)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct copy copy = step_copy_of(desk, scan);
	struct judgement judgement;

	if (!lacks_addon(scan))
		return !*copy.code.gtin;
	if (judge_copy_with_new_event(desk->options, &copy, &judgement, &event) < 0)
		return sql_no_memory(&desk->tally->sql);
	if (status_is(judgement.status, STATUS_NO_ADDON))
		return 1;
	return judgement.delivery ? 0 : records_have_addons(desk->tally, copy.code.gtin);
}

/* A scan, or a code that was typed, with the @quantity and the day @picked that came with it, or 0.
 */
static int take_code(struct desk *desk, const struct pubscan_event *scan, int quantity, int picked)
{
	int next = desk->next_quantity;

	/* A misread must not use up what was meant for the bundle. */
	if (next > 0 && TRY(is_misread(desk, scan))) {
		TRY(step_add_copies(desk, scan, (struct addition){ .quantity = quantity ?: 1 }));
		return step_say(desk, DESK_NOTICE, _("the next scan still counts as %d"), next);
	}
	if (next < 0 && TRY(is_misread(desk, scan)) && !TRY(copies_find_code(desk->tally, scan))) {
		TRY(copies_pass_over(desk->tally, field_text(scan, "cursor")));
		return step_say(desk, DESK_REFUSAL,
				_("that was not read whole; the next scan still undoes a copy"));
	}
	desk->next_quantity = 0;
	if (next > 0 && quantity)
		step_say(desk, DESK_NOTICE, _("the %d that waited for a scan was not used"), next);
	if (next < 0)
		return step_take_back(desk, TRY(copies_find_code(desk->tally, scan)),
				      quantity ?: -next, field_text(scan, "cursor"));
	quantity = quantity ?: next ?: 1;
	return step_add_copies(desk, scan,
			       (struct addition){ .quantity = quantity, .copy.picked = picked });
}

int64_t desk_take_quantity(struct desk *desk, int64_t row)
{
	int next = desk->next_quantity;

	if (next <= 0)
		return (row ? copies_quantity(desk->tally, row) : 0) ?: 1;
	desk->next_quantity = 0;
	return next;
}

static void drop_question(struct desk *desk)
{
	if (*desk->question.code && desk->question.row)
		step_say(desk, DESK_REFUSAL, _("%s was NOT used, as the question had no answer"),
			 desk->question.number);
	else if (*desk->question.code)
		step_say(desk, DESK_REFUSAL,
			 _("%s %s was NOT counted, as the question had no answer"),
			 desk->question.code, desk->question.number);
	*desk->question.code = '\0';
}

void desk_drop_pending(struct desk *desk)
{
	drop_question(desk);
	if (desk->next_quantity)
		step_say(desk, DESK_REFUSAL,
			 desk->next_quantity < 0 ? _("no scan came for the last -") :
						   _("no scan came for the last quantity"));
	desk->next_quantity = 0;
}

void desk_forget_last_command(struct desk *desk)
{
	drop_question(desk);
	desk->none_left = (struct shelf_marks){ 0 };
	*desk->way_back = '\0';
}

int desk_take_scan(struct desk *desk, const struct pubscan_event *scan)
{
	/* A desk that starts gets all of its tally's scans from the backlog again. */
	if (TRY(copies_has_scan(desk->tally, field_text(scan, "cursor"))))
		return 0;
	desk_forget_last_command(desk);
	TRY(take_code(desk, scan, 0, 0));
	if (field_number(scan, "lost"))
		step_say(desk, DESK_NOTICE,
			 plural("%lld scan was lost before this one",
				"%lld scans were lost before this one", field_number(scan, "lost")),
			 (long long)field_number(scan, "lost"));
	return 0;
}

static int ask_about(struct desk *desk, const struct pubscan_event *event, struct words number,
		     int64_t row)
{
	snprintf(desk->question.code, sizeof(desk->question.code), "%s", field_text(event, "gtin"));
	text_copy(desk->question.number, number.text, 2);
	desk->question.row = row;
	return step_say(desk, DESK_QUESTION,
			_("is %s a count of copies, or the add-on? Type c or a"),
			desk->question.number);
}

static int take_answer(struct desk *desk, bool is_count)
{
	int count = (int)text_number(desk->question.number, 2);
	int64_t row = desk->question.row;
	char code[sizeof(desk->question.code) + 16];

	if (!*desk->question.code)
		return step_say(desk, DESK_REFUSAL, _("nothing was asked"));
	if (is_count && !count)
		return step_say(desk, DESK_REFUSAL, _("a count cannot be 0"));
	snprintf(code, sizeof(code), "GTIN %s%s%s", desk->question.code, is_count ? "" : "+",
		 is_count ? "" : desk->question.number);
	*desk->question.code = '\0';
	if (!is_count)
		count = (int)TRY(desk_take_quantity(desk, row));
	return step_add_text(desk, code, (struct addition){ .quantity = count, .replaced = row });
}

static int refuse_count(const struct desk *desk, struct words number)
{
	if (text_digits(number.text, number.len) >= 8)
		return step_say(desk, DESK_REFUSAL,
				_("not counted: %.*s is a barcode, not a count"),
				step_shown_len(number), number.text);
	return step_say(desk, DESK_REFUSAL, _("not counted: a count is from 1 to %d, not '%.*s'"),
			QUANTITY_MAX, step_shown_len(number), number.text);
}

static int take_add(struct desk *desk, const struct desk_command *command)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct words number = command->last_word, code = command->code;
	int picked = command->deliberate && code.len ? command_take_day(&code) : 0;

	/* A scanner types here until it is claimed, and its scan comes from the daemon too. */
	if (!command->code.len || (!command->deliberate && !desk->takes_bare_codes))
		return step_say(desk, DESK_NOTICE,
				_("not counted: type 'undo', or 'add' and a code"));
	if (number.len) {
		TRY(step_decode(
			desk,
			(struct words){ command->code.text, number.text - command->code.text - 1 },
			&event));
		if (lacks_addon(event) && number.len == 2)
			return ask_about(desk, event, number, 0);
		if (field_find(event, "gtin") && number.len < 5 &&
		    text_number(number.text, number.len))
			return take_code(desk, event, (int)text_number(number.text, number.len), 0);
		if (field_find(event, "gtin") && number.len > 5)
			return refuse_count(desk, number);
	}
	TRY(step_decode(desk, code, &event));
	if (desk->refuses_bad_codes && !field_find(event, "gtin"))
		return step_say(desk, DESK_REFUSAL, _("'%.*s' is not a valid code"),
				step_shown_len(code), code.text);
	return take_code(desk, event, command->number.len ? command->count : 0, picked);
}

static int take_as(struct desk *desk, const struct desk_command *command)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct words code = command->code;
	struct addition addition = { .copy.picked = command_take_day(&code) };

	addition.replaced = TRY(copies_find_last(desk->tally));
	if (!addition.replaced)
		return step_say(desk, DESK_REFUSAL, _("scan a copy first"));
	TRY(step_decode(desk, code, &event));
	if (!field_find(event, "gtin"))
		return step_say(desk, DESK_REFUSAL, _("'%.*s' is not a valid code"),
				step_shown_len(code), code.text);
	addition.quantity = TRY(desk_take_quantity(desk, addition.replaced));
	return step_add_copies(desk, event, addition);
}

static int take_number(struct desk *desk, const struct desk_command *command)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	CLEANUP(freep) char *code = NULL;

	if (command->number.len == 2 && TRY(copies_read_code(desk->tally, desk->last, &code))) {
		TRY(step_decode(desk, (struct words){ code, strlen(code) }, &event));
		if (lacks_addon(event))
			return ask_about(desk, event, command->number, desk->last);
	}
	return step_say(
		desk, DESK_REFUSAL,
		_("not counted: for so many copies, type %d* before the scan or *%d after it"),
		command->count, command->count);
}

static int set_next(struct desk *desk, int quantity)
{
	desk->next_quantity = quantity;
	if (quantity == -1)
		return step_say(desk, DESK_NOTICE, _("the next scan undoes a copy"));
	return step_say(desk, DESK_NOTICE,
			quantity < 0 ? _("the next scan undoes %d") :
				       _("the next scan counts as %d"),
			abs(quantity));
}

static int list_lines(struct desk *desk)
{
	CLEANUP(lines_clear) struct tally_lines lines = { .date = desk->options->on };

	TRY(listing_read_open(desk->tally, &lines));
	for (size_t i = 0; desk->listener.listed && i < lines.count; i++)
		TRY(desk->listener.listed(desk->listener.data, lines.all[i]));
	return 0;
}

static int take_count(struct desk *desk, const struct desk_command *command)
{
	bool is_sold_out = desk->tally->side == SIDE_RETURNS && command->kind == COMMAND_NONE;

	if (is_sold_out)
		return correct_none(desk, command);
	if (memchr(command->code.text, '@', command->code.len))
		return recount_supplier(desk, command);
	return desk->tally->side == SIDE_ARRIVALS ? recount(desk, command) :
						    correct_set(desk, command);
}

int desk_take_line(struct desk *desk, const char *text, size_t len)
{
	struct desk_command command = command_parse(text, len);
	struct shelf_marks none_left = desk->none_left;
	char way_back[sizeof(desk->way_back)];

	memcpy(way_back, desk->way_back, sizeof(way_back));
	*desk->way_back = '\0';
	if (*way_back && command.kind == COMMAND_UNDO && !command.code.len)
		command = command_parse(way_back, strlen(way_back));
	desk->none_left = (struct shelf_marks){ 0 };
	/* A note that was sent since may have had the last scan, or a part of it. */
	if (desk->last && TRY(notes_last(desk->tally)) != desk->last_note) {
		desk->last = 0;
		if (desk->question.row)
			drop_question(desk);
	}
	if (command.kind != COMMAND_IS_COUNT && command.kind != COMMAND_IS_ADDON)
		drop_question(desk);
	switch (command.kind) {
	case COMMAND_ADD:
		return take_add(desk, &command);
	case COMMAND_NEXT_QUANTITY:
		return set_next(desk, desk->next_quantity < 0 ? -command.count : command.count);
	case COMMAND_LAST_QUANTITY:
		return desk->last ?
			       correct_quantity(desk, desk->last, command.count) :
			       step_say(desk, DESK_REFUSAL, _("not counted: scan a copy first"));
	case COMMAND_UNDO:
		return correct_undo(desk, &command, &none_left);
	case COMMAND_REDO:
		return correct_redo(desk);
	case COMMAND_AS:
		return take_as(desk, &command);
	case COMMAND_UNDO_NEXT:
		return set_next(desk, -abs(desk->next_quantity ?: 1));
	case COMMAND_SET:
	case COMMAND_NONE:
		return take_count(desk, &command);
	case COMMAND_LIST:
		return list_lines(desk);
	case COMMAND_ALLOW:
		return correct_allow(desk, &command);
	case COMMAND_PICK:
		return correct_pick(desk, &command);
	case COMMAND_DISMISS:
	case COMMAND_END:
	case COMMAND_EXPECT:
		return dismiss_take_command(desk, &command);
	case COMMAND_NUMBER:
		return take_number(desk, &command);
	case COMMAND_BAD_COUNT:
		return refuse_count(desk, command.number);
	default:
		return take_answer(desk, command.kind == COMMAND_IS_COUNT);
	}
}
