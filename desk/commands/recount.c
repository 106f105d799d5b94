// SPDX-License-Identifier: MIT
#include "recount.h"

#include <sys/param.h>

#include "client/language/language.h"
#include "host/event/field.h"
#include "desk/store/copies.h"
#include "desk/store/family.h"
#include "desk/rules/share_in.h"

/**
 * struct count - of the issue that a command is about
 * @event: its barcode, decoded
 * @row: one of its rows that has copies, or else its last, or 0
 * @picked: the day on sale that was given, or 0
 * @has_note: it is a delivery's
 */
struct count {
	struct pubscan_event *event;
	int64_t row, copies;
	int picked;
	bool has_note;
};

/* Adds up the @lines of one consignment, or with a @family, of all suppliers of its issue. */
static void add_up(struct count *count, const struct tally_lines *lines, int own,
		   const struct family *family)
{
	int last = own;

	for (size_t i = 0; family && i < family->sharing.n_consignments; i++)
		if (family->sharing.consignments[i].issue ==
		    family->sharing.consignments[own].issue)
			last = (int)i;
	count->row = count->copies = 0;
	for (size_t i = 0; i < lines->count; i++)
		if (lines->all[i]->consignment >= own && lines->all[i]->consignment <= last)
			count->copies += lines->all[i]->copies;
	for (const struct portion *each = lines->portions;
	     each < lines->portions + lines->n_portions; each++)
		if (each->line->consignment >= own && each->line->consignment <= last &&
		    (each->copies || !count->row))
			count->row = each->id;
}

/* Writes the name of the family that the code is of, and the `since` of its issue. */
static int find_family(struct desk *desk, const struct count *count, char name[FAMILY_SIZE],
		       int *since)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct copy copy = step_copy_of(desk, count->event);
	struct judgement judgement;

	copy.picked = count->picked;
	if (judge_copy_with_new_event(desk->options, &copy, &judgement, &event) < 0)
		return sql_no_memory(&desk->tally->sql);
	memcpy(name, judgement.family, FAMILY_SIZE);
	*since = judgement.delivery ? judgement.delivery->since : 0;
	return 0;
}

/* By its line, whose copies also include the old ones. With no @row, by the code and the day. */
static int find_on_note(struct desk *desk, struct count *count, int64_t row)
{
	CLEANUP(family_clear) struct family family = { 0 };
	struct scanned_copies scan = { .day = desk->options->on, .picked = count->picked };
	const struct consignment *issue;
	char name[FAMILY_SIZE];
	MOVED(desk);

	TRY(row ? copies_read_family(desk->tally, row, name) :
		  find_family(desk, count, name, &scan.issue));
	TRY(family_load(desk->tally, SIDE_ARRIVALS, name, &family));
	count->has_note = family.sharing.n_consignments;
	if (!count->has_note)
		return 0;
	TRY(lines_make_some(desk->tally, &moved, "", name));
	issue = share_in_issue(&family.sharing, &scan);
	for (size_t i = 0; i < moved.n_portions; i++)
		if (moved.portions[i].id == row)
			issue = &family.sharing.consignments[moved.portions[i].line->consignment];
	add_up(count, &moved, (int)(issue - family.sharing.consignments), row ? NULL : &family);
	if (row)
		count->picked = share_issue_day(&family.sharing, issue, scan.day);
	return 0;
}

static int find_count(struct desk *desk, struct words code, int64_t row, struct count *count)
{
	CLEANUP(freep) char *own = NULL;

	count->picked = command_take_day(&code);
	if (row && TRY(copies_read_code(desk->tally, row, &own)))
		code = (struct words){ own, strlen(own) };
	TRY(step_decode(desk, code, &count->event));
	count->row = row ?: TRY(copies_find_code(desk->tally, count->event));
	count->copies = TRY(copies_count_like(desk->tally, count->row));
	return find_on_note(desk, count, row);
}

static int set_count(struct desk *desk, const struct desk_command *command, int64_t row,
		     struct count *count)
{
	int64_t wanted = command->kind == COMMAND_NONE ? 0 : command->count;
	struct addition addition = { .like = row };

	TRY(find_count(desk, command->code, row, count));
	addition.picked = count->picked;
	if (!field_find(count->event, "gtin") && !row)
		return step_say(desk, DESK_REFUSAL, _("'%.*s' is not a valid code"),
				step_shown_len(command->code), command->code.text);
	if (wanted == count->copies && (wanted || count->row))
		return step_say(desk, DESK_NOTICE, _("the count is that already"));
	if (!wanted && !count->copies && !count->has_note)
		return step_say(desk, DESK_REFUSAL, _("no delivery note has '%.*s'"),
				step_shown_len(command->code), command->code.text);
	/* Copies that were picked in other ways go in turn. */
	while (count->copies > wanted) {
		int64_t alike = TRY(copies_count_like(desk->tally, count->row));
		int64_t taken = MIN(count->copies - wanted, alike);

		if (!taken)
			return step_say(
				desk, DESK_REFUSAL,
				_("copies that came over a month ago cannot be taken back"));
		TRY(step_take_back(desk, count->row, taken, ""));
		count->copies -= taken;
		if (count->copies > wanted)
			TRY(find_on_note(desk, count, 0));
	}
	addition.quantity = wanted - count->copies;
	return addition.quantity > 0 || (!wanted && count->has_note) ?
		       step_add_copies(desk, count->event, addition) :
		       0;
}

int recount(struct desk *desk, const struct desk_command *command)
{
	bool by_code = command->code.len && *command->code.text != '#';
	int64_t row = by_code ? 0 : TRY(step_find_row(desk, command->code));
	struct count count = { 0 };
	int r;

	if (!by_code && !row)
		return step_say(desk, DESK_REFUSAL,
				_("there is no such line; count a copy first, or see 'list'"));
	r = set_count(desk, command, row, &count);
	pubscan_event_free(count.event);
	return r;
}
