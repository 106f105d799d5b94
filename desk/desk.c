// SPDX-License-Identifier: MIT
#include "desk.h"

#include <errno.h>
#include <stdarg.h>

#include "core/common/date_text.h"
#include "core/common/text.h"
#include "host/event/field.h"
#include "command.h"
#include "copies.h"
#include "counting.h"
#include "family.h"
#include "returns_note.h"
#include "status.h"

#define MOVED(desk) CLEANUP(lines_clear) struct tally_lines moved = { .date = (desk)->options->on }

/* Returns 0. */
PRINTF(3, 4) static int say(const struct desk *desk, enum desk_voice voice, const char *format, ...)
{
	char text[512];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	desk->listener.say(desk->listener.data, voice, text);
	return 0;
}

static int shown_len(struct words words)
{
	return words.len < 60 ? (int)words.len : 60;
}

/* Returns how many lines there were. */
static int show_moved(const struct desk *desk, const struct tally_lines *moved,
		      const struct pubscan_event *scan)
{
	int64_t total = 0;
	int count = 0;

	if (desk->listener.moved)
		desk->listener.moved(desk->listener.data, moved);
	for (size_t i = 0; i < moved->count; i++)
		total += moved->all[i]->change;
	for (size_t i = 0; i < moved->count; i++) {
		/* A line that has only given its copies to another is no news. */
		if (!moved->all[i]->change || (!total && !moved->all[i]->copies))
			continue;
		TRY(desk->listener.changed(desk->listener.data, moved->all[i], scan));
		count++;
	}
	return count;
}

static int show_change(const struct desk *desk, const struct tally_lines *moved,
		       const char *otherwise)
{
	return TRY(show_moved(desk, moved, NULL)) ? 0 : say(desk, DESK_NOTICE, "%s", otherwise);
}

static int decode_words(const struct desk *desk, struct words code, struct pubscan_event **event)
{
	if ((!*event && pubscan_event_new(event) < 0) ||
	    pubscan_decode(desk->options, code.text, code.len, *event) < 0 ||
	    (desk->clock_unset && pubscan_event_warn(*event, "clock-unset") < 0))
		return sql_no_memory(&desk->tally->sql);
	return 0;
}

static struct copy copy_of(const struct desk *desk, const struct pubscan_event *scan)
{
	/* A scan from the backlog may be of an earlier day. */
	int day = desk->fixed_day ? 0 : date_text_day(field_text(scan, "time"));
	struct copy copy = {
		.day = day ?: desk->options->on,
		.rules = desk->rules,
		.clock_unset = day ? field_has_warning(scan, "clock-unset") : desk->clock_unset,
	};

	snprintf(copy.code.gtin, sizeof(copy.code.gtin), "%s", field_text(scan, "gtin"));
	snprintf(copy.code.addon, sizeof(copy.code.addon), "%s", field_text(scan, "addon"));
	return copy;
}

static int add_copies(struct desk *desk, const struct pubscan_event *scan, struct addition addition)
{
	MOVED(desk);

	addition.copy = copy_of(desk, scan);
	addition.scan = scan;
	desk->last_note = TRY(returns_notes_last(desk->tally));
	desk->last = TRY(counting_add(desk->tally, &moved, desk->options, &addition));
	TRY(show_moved(desk, &moved, scan));
	return 0;
}

static int add_text(struct desk *desk, const char *code, struct addition addition)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	TRY(decode_words(desk, (struct words){ code, strlen(code) }, &event));
	return add_copies(desk, event, addition);
}

static int take_back(struct desk *desk, int64_t row, int64_t count, const char *cursor)
{
	MOVED(desk);

	TRY(counting_take_back(desk->tally, &moved, row, count, cursor));
	desk->last = 0;
	return row ? show_change(desk, &moved, _("the count is that already")) :
		     say(desk, DESK_REFUSAL, _("there is no such copy to take back"));
}

static bool lacks_addon(const struct pubscan_event *event)
{
	return !field_find(event, "addon") &&
	       (field_equals(event, "kind", "serial") || field_equals(event, "kind", "product"));
}

/* Whether it is no code, or one whose add-on the scanner has missed. */
static int is_misread(const struct desk *desk, const struct pubscan_event *scan)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct copy copy = copy_of(desk, scan);
	struct judgement judgement;

	if (!lacks_addon(scan))
		return !*copy.code.gtin;
	if (pubscan_event_new(&event) < 0)
		return sql_no_memory(&desk->tally->sql);
	judgement.event = event;
	if (judge_copy(desk->options, &copy, &judgement) < 0)
		return sql_no_memory(&desk->tally->sql);
	if (status_is(judgement.status, STATUS_NO_ADDON))
		return 1;
	return judgement.delivery ? 0 : family_has_addons(desk->tally, copy.code.gtin);
}

/* A scan, or a code that was typed, with the @quantity and the day @picked that came with it, or 0.
 */
static int take_code(struct desk *desk, const struct pubscan_event *scan, int quantity, int picked)
{
	int next = desk->next_quantity;

	/* A misread must not use up what was meant for the bundle. */
	if (next > 0 && TRY(is_misread(desk, scan))) {
		TRY(add_copies(desk, scan, (struct addition){ .quantity = quantity ?: 1 }));
		return say(desk, DESK_NOTICE, _("the next scan still counts as %d"), next);
	}
	desk->next_quantity = 0;
	if (next < 0)
		return take_back(desk, TRY(copies_find_code(desk->tally, scan)), quantity ?: -next,
				 field_text(scan, "cursor"));
	quantity = quantity ?: next ?: 1;
	return add_copies(desk, scan, (struct addition){ .quantity = quantity, .picked = picked });
}

/* For a code that takes the place of the @row, or of none if that is 0. */
static int64_t take_quantity_of(struct desk *desk, int64_t row)
{
	int next = desk->next_quantity;

	if (next <= 0)
		return row ? copies_quantity(desk->tally, row) : 1;
	desk->next_quantity = 0;
	return next;
}

static void drop_question(struct desk *desk)
{
	if (*desk->question.code && desk->question.row)
		say(desk, DESK_REFUSAL, _("%s was NOT used, as the question had no answer"),
		    desk->question.number);
	else if (*desk->question.code)
		say(desk, DESK_REFUSAL, _("%s %s was NOT counted, as the question had no answer"),
		    desk->question.code, desk->question.number);
	*desk->question.code = '\0';
}

void desk_drop_pending(struct desk *desk)
{
	drop_question(desk);
	if (desk->next_quantity)
		say(desk, DESK_REFUSAL,
		    desk->next_quantity < 0 ? _("no scan came for the last -") :
					      _("no scan came for the last quantity"));
	desk->next_quantity = 0;
}

int desk_take_scan(struct desk *desk, const struct pubscan_event *scan)
{
	/* A desk that starts gets all of its tally's scans from the backlog again. */
	if (TRY(copies_has_scan(desk->tally, field_text(scan, "cursor"))))
		return 0;
	drop_question(desk);
	desk->none_left = (struct shelf_marks){ 0 };
	TRY(take_code(desk, scan, 0, 0));
	if (field_number(scan, "lost"))
		say(desk, DESK_NOTICE,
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
	return say(desk, DESK_QUESTION, _("is %s a count of copies, or the add-on? Type c or a"),
		   desk->question.number);
}

static int take_answer(struct desk *desk, bool is_count)
{
	int count = (int)text_number(desk->question.number, 2);
	int64_t row = desk->question.row;
	char code[sizeof(desk->question.code) + 16];

	if (!*desk->question.code)
		return say(desk, DESK_REFUSAL, _("nothing was asked"));
	if (is_count && !count)
		return say(desk, DESK_REFUSAL, _("a count cannot be 0"));
	snprintf(code, sizeof(code), "GTIN %s%s%s", desk->question.code, is_count ? "" : "+",
		 is_count ? "" : desk->question.number);
	*desk->question.code = '\0';
	if (!is_count)
		count = (int)TRY(take_quantity_of(desk, row));
	return add_text(desk, code, (struct addition){ .quantity = count, .replaced = row });
}

static int refuse_count(const struct desk *desk, struct words number)
{
	if (text_digits(number.text, number.len) >= 8)
		return say(desk, DESK_REFUSAL, _("not counted: %.*s is a barcode, not a count"),
			   shown_len(number), number.text);
	return say(desk, DESK_REFUSAL, _("not counted: a count is from 1 to %d, not '%.*s'"),
		   QUANTITY_MAX, shown_len(number), number.text);
}

static int take_add(struct desk *desk, const struct desk_command *command)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct words number = command->last_word, code = command->code;
	int picked = command->deliberate && code.len ? command_take_day(&code) : 0;

	/* A scanner types here until it is claimed, and its scan comes from the daemon too. */
	if (!command->code.len || (!command->deliberate && !desk->takes_bare_codes))
		return say(desk, DESK_NOTICE, _("not counted: type 'undo', or 'add' and a code"));
	if (number.len) {
		TRY(decode_words(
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
	TRY(decode_words(desk, code, &event));
	return take_code(desk, event, command->number.len ? command->count : 0, picked);
}

static int take_as(struct desk *desk, const struct desk_command *command)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct words code = command->code;
	struct addition addition = { .picked = command_take_day(&code) };

	addition.replaced = TRY(copies_find_last(desk->tally));
	if (!addition.replaced)
		return say(desk, DESK_REFUSAL, _("scan a copy first"));
	TRY(decode_words(desk, code, &event));
	if (!field_find(event, "gtin"))
		return say(desk, DESK_REFUSAL, _("'%.*s' is not a valid code"), shown_len(code),
			   code.text);
	addition.quantity = TRY(take_quantity_of(desk, addition.replaced));
	return add_copies(desk, event, addition);
}

static int take_number(struct desk *desk, const struct desk_command *command)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	CLEANUP(freep) char *code = NULL;

	if (command->number.len == 2 && TRY(copies_read_code(desk->tally, desk->last, &code))) {
		TRY(decode_words(desk, (struct words){ code, strlen(code) }, &event));
		if (lacks_addon(event))
			return ask_about(desk, event, command->number, desk->last);
	}
	return say(desk, DESK_REFUSAL,
		   _("not counted: for so many copies, type %d* before the scan or *%d after it"),
		   command->count, command->count);
}

/* The row that a line's number or a code stands for, or with neither the last; 0 if there is none.
 */
static int64_t find_row(struct desk *desk, struct words code)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	CLEANUP(freep) char *known = NULL;

	if (!code.len)
		return copies_find_last(desk->tally);
	if (*code.text == '#' && code.len < 12 &&
	    text_digits(code.text + 1, code.len - 1) == code.len - 1) {
		int64_t row = (int64_t)text_number(code.text + 1, code.len - 1);

		return TRY(copies_read_code(desk->tally, row, &known)) ? row : 0;
	}
	TRY(decode_words(desk, code, &event));
	return copies_find_code(desk->tally, event);
}

static int set_quantity(struct desk *desk, int64_t row, int quantity)
{
	MOVED(desk);

	TRY(counting_set_quantity(desk->tally, &moved, row, quantity));
	desk->last = quantity ? row : 0;
	return show_change(desk, &moved, _("the count is that already"));
}

static int take_undo(struct desk *desk, const struct desk_command *command,
		     const struct shelf_marks *none_left)
{
	int64_t row = TRY(find_row(desk, command->code));

	if (command->code.len)
		return take_back(desk, TRY(copies_count_like(desk->tally, row)) ? row : 0, 1, "");
	if (desk->next_quantity) {
		desk->next_quantity = 0;
		return say(desk, DESK_NOTICE, _("the next scan is one copy again"));
	}
	if (none_left->count) {
		TRY(shelf_unmark(desk->tally, none_left));
		return say(desk, DESK_NOTICE, _("that is on the shelf list again"));
	}
	return row ? set_quantity(desk, row, 0) :
		     say(desk, DESK_REFUSAL,
			 _("there is nothing to undo; what a note has had stays"));
}

static int take_redo(struct desk *desk)
{
	MOVED(desk);

	if (!TRY(counting_put_back(desk->tally, &moved)))
		return say(desk, DESK_REFUSAL, _("nothing was taken back just now"));
	return show_change(desk, &moved, _("the count is that already"));
}

/* Returns whether the shelf list had @code, which a day on sale may follow. */
static int mark_none_left(struct desk *desk, struct words code, struct shelf_marks *marks)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	int on_sale = command_take_day(&code);
	struct copy copy;

	TRY(decode_words(desk, code, &event));
	copy = copy_of(desk, event);
	TRY(shelf_mark_none_left(desk->tally, desk->options, &copy, on_sale, marks));
	if (marks->count)
		say(desk, DESK_NOTICE, _("none is left of %.*s, so it is off the shelf list"),
		    shown_len(code), code.text);
	return marks->count > 0;
}

static int take_none(struct desk *desk, const struct desk_command *command)
{
	return TRY(mark_none_left(desk, command->code, &desk->none_left)) ?
		       0 :
		       say(desk, DESK_REFUSAL, _("the shelf list does not have '%.*s' uncounted"),
			   shown_len(command->code), command->code.text);
}

static int take_set(struct desk *desk, const struct desk_command *command)
{
	int64_t row = TRY(find_row(desk, command->code)),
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
		return say(desk, DESK_REFUSAL,
			   _("there is no such line; count a copy first, or see 'list'"));
	if (is_last_issues)
		return say(
			desk, DESK_REFUSAL,
			_("another issue has come since that was counted; to change that count, type 'set #%lld %d'"),
			(long long)row, command->count);
	/* More copies are of today, like any others. */
	if (command->count > count)
		return add_text(
			desk, code,
			(struct addition){ .quantity = command->count - count, .like = row });
	TRY(take_back(desk, row, count - command->count, ""));
	if (by_code && !command->count)
		TRY(mark_none_left(desk, command->code, &marks));
	return 0;
}

static int take_allow(struct desk *desk, const struct desk_command *command)
{
	int64_t row = TRY(find_row(desk, command->code));
	MOVED(desk);

	if (!row)
		return say(desk, DESK_REFUSAL, _("there is no such copy to allow"));
	if (!TRY(counting_allow(desk->tally, &moved, row, command->code.len)))
		return say(desk, DESK_REFUSAL,
			   _("only a copy that is early or late can be allowed"));
	return show_change(desk, &moved, _("that is marked as agreed"));
}

static int take_pick(struct desk *desk, const struct desk_command *command)
{
	int64_t row = TRY(copies_find_last(desk->tally));
	char date[64];
	MOVED(desk);

	snprintf(date, sizeof(date), "%.*s", shown_len(command->code), command->code.text);
	if (*date && !date_text_day(date))
		return say(
			desk, DESK_REFUSAL,
			_("'%s' is no day; use a day from the year 1900 on, as YYYY-MM-DD or D.M.YYYY"),
			date);
	if (!row)
		return say(desk, DESK_REFUSAL, _("scan a copy first"));
	if (!TRY(counting_pick(desk->tally, &moved, row, date_text_day(date))))
		return *date ? say(desk, DESK_REFUSAL,
				   _("no issue with that barcode was on sale by %s"), date) :
			       say(desk, DESK_REFUSAL,
				   _("no other issue with that barcode was on sale lately"));
	return show_change(desk, &moved, _("it is counted as that issue already"));
}

static int set_next(struct desk *desk, int quantity)
{
	desk->next_quantity = quantity;
	if (quantity == -1)
		return say(desk, DESK_NOTICE, _("the next scan takes a copy back"));
	return say(desk, DESK_NOTICE,
		   quantity < 0 ? _("the next scan takes back %d") :
				  _("the next scan counts as %d"),
		   abs(quantity));
}

static int list_lines(struct desk *desk)
{
	CLEANUP(lines_clear) struct tally_lines lines = { .date = desk->options->on };

	TRY(lines_read_open(desk->tally, &lines));
	for (size_t i = 0; desk->listener.listed && i < lines.count; i++)
		TRY(desk->listener.listed(desk->listener.data, lines.all[i]));
	return 0;
}

int desk_take_line(struct desk *desk, const char *text, size_t len)
{
	struct desk_command command = command_parse(text, len);
	struct shelf_marks none_left = desk->none_left;

	desk->none_left = (struct shelf_marks){ 0 };
	/* A note that was sent since may have had the last scan, or a part of it. */
	if (desk->last && TRY(returns_notes_last(desk->tally)) != desk->last_note) {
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
		return desk->last ? set_quantity(desk, desk->last, command.count) :
				    say(desk, DESK_REFUSAL, _("not counted: scan a copy first"));
	case COMMAND_UNDO:
		return take_undo(desk, &command, &none_left);
	case COMMAND_REDO:
		return take_redo(desk);
	case COMMAND_AS:
		return take_as(desk, &command);
	case COMMAND_UNDO_NEXT:
		return set_next(desk, -abs(desk->next_quantity ?: 1));
	case COMMAND_SET:
		return take_set(desk, &command);
	case COMMAND_LIST:
		return list_lines(desk);
	case COMMAND_ALLOW:
		return take_allow(desk, &command);
	case COMMAND_PICK:
		return take_pick(desk, &command);
	case COMMAND_NONE:
		return take_none(desk, &command);
	case COMMAND_NUMBER:
		return take_number(desk, &command);
	case COMMAND_BAD_COUNT:
		return refuse_count(desk, command.number);
	default:
		return take_answer(desk, command.kind == COMMAND_IS_COUNT);
	}
}
