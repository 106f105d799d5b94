// SPDX-License-Identifier: MIT
#include "recount.h"

#include "client/language/language.h"
#include "desk/rules/share_in.h"
#include "desk/rules/status.h"
#include "desk/store/copies.h"
#include "host/event/field.h"
#include "desk/afresh.h"

/**
 * struct count - of the issue that a code stands for
 * @own: the line that a scan of it would be matched to, or NULL
 * @day: with @is_day_given, that of the lines that are meant
 * @copies: on those lines, and @other_copies on the issue's others
 * @unchecked: how many of those lines are
 */
struct count {
	struct family family;
	const struct arrival *own;
	int day, lines, unchecked;
	bool is_day_given, shares_barcode;
	int64_t copies, other_copies;
};

static void count_clear(struct count *count)
{
	family_clear(&count->family);
}

static bool is_meant(const struct count *count, const struct arrival *line)
{
	const struct sharing *sharing = &count->family.sharing;

	return share_in_is_same_issue(sharing, line, count->own) &&
	       (line->day == count->day ||
		!(share_in_is_top_up(sharing, line) || share_in_is_top_up(sharing, count->own)));
}

static const char *supplier_of(const struct count *count, const struct arrival *line)
{
	return count->family.sharing.consignments[line->consignment].supplier;
}

static bool has_two_suppliers(const struct count *count)
{
	FOR_EACH_ARRIVAL(each, &count->family.sharing)
		if (is_meant(count, each) && each->consignment != count->own->consignment)
			return true;
	return false;
}

static int find_count(struct desk *desk, const struct copy *copy, struct count *count)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	const struct sharing *sharing = &count->family.sharing;
	struct scanned_copies scan = { .day = copy->picked ?: copy->day, .picked = copy->picked };
	struct judgement judgement;

	if (judge_copy_with_new_event(desk->options, copy, &judgement, &event) < 0)
		return sql_no_memory(&desk->tally->sql);
	if (!judgement.delivery)
		return 0;
	TRY(tally_begin(desk->tally));
	TRY(sql_end(
		&desk->tally->sql,
		afresh_store_family(desk->tally, desk->options, copy, &judgement) ?:
			family_load(desk->tally, SIDE_ARRIVALS, judgement.family, &count->family)));
	share_in(sharing);
	scan.issue = judgement.delivery->since;
	count->shares_barcode = judgement.shares_barcode;
	count->own = share_in_match(sharing, &scan, "");
	if (!count->own)
		return 0;
	count->day = count->own->day;
	FOR_EACH_ARRIVAL(each, sharing) {
		if (!is_meant(count, each)) {
			count->other_copies += share_in_is_same_issue(sharing, each, count->own) ?
						       each->copies :
						       0;
			continue;
		}
		count->lines++;
		count->unchecked += !each->counted_on;
		count->copies += each->copies;
	}
	return 0;
}

static int set_line(struct desk *desk, const struct arrival *line, int64_t copies)
{
	return step_set_line(desk, (struct line_key){ line->id, .status = STATUS_ARRIVED }, copies);
}

/* Where one supplier's or one day's copies were counted, that none came is about the others. */
static int mark_unchecked(struct desk *desk, const struct count *count)
{
	FOR_EACH_ARRIVAL(each, &count->family.sharing)
		if (is_meant(count, each) && !each->counted_on)
			TRY(set_line(desk, each, 0));
	return 0;
}

/* The last line's copies go first. */
static int reduce_lines(struct desk *desk, const struct count *count, int64_t copies)
{
	const struct sharing *sharing = &count->family.sharing;

	for (size_t i = sharing->n_arrivals; copies && i--;) {
		const struct arrival *each = &sharing->arrivals[i];
		int64_t taken =
			!each->is_gone && is_meant(count, each) ? MIN(copies, each->copies) : 0;

		if (taken)
			TRY(set_line(desk, each, each->copies - taken));
		copies -= taken;
	}
	return 0;
}

static int set_issue(struct desk *desk, const struct count *count, struct addition more,
		     int64_t wanted)
{
	/* A day names one delivery, where the issue has had several. */
	int64_t others = count->is_day_given ? 0 : count->other_copies;

	if (!wanted && count->unchecked)
		return mark_unchecked(desk, count);
	if (wanted < others)
		return step_say(
			desk, DESK_REFUSAL,
			_("that is fewer than another delivery of this issue has; to count one, give its day after the code"));
	more.quantity = wanted - others - count->copies;
	if (more.quantity <= 0 && wanted && has_two_suppliers(count))
		return step_ask_for_supplier(desk, supplier_of(count, count->own));
	if (!more.quantity)
		return step_say(desk, DESK_NOTICE, _("the count is that already"));
	if (more.quantity < 0)
		return reduce_lines(desk, count, -more.quantity);
	if (count->lines == 1 && (count->is_day_given || count->day == more.copy.day))
		return set_line(desk, count->own, wanted - others);
	return step_add_copies(desk, more.scan, more);
}

/* Of the copies like the @row, which no note has. */
static int set_plain(struct desk *desk, const struct desk_command *command, struct addition more,
		     int64_t wanted)
{
	int64_t copies = TRY(copies_count_like(desk->tally, more.like));

	if (!wanted && !copies)
		return step_say(desk, DESK_REFUSAL, _("no delivery note has '%.*s'"),
				step_shown_len(command->code), command->code.text);
	if (wanted <= copies)
		return step_take_back(desk, more.like, copies - wanted, "");
	more.quantity = wanted - copies;
	return step_add_copies(desk, more.scan, more);
}

/* Of the issue's lines from the one supplier whose name starts so, the one nearest to @day. */
static const struct arrival *find_suppliers_line(const struct count *count, struct words name,
						 int day)
{
	g_autofree char *start = g_utf8_casefold(name.text, (gssize)name.len);
	const struct arrival *found = NULL;

	FOR_EACH_ARRIVAL(each, &count->family.sharing) {
		g_autofree char *own = g_utf8_casefold(supplier_of(count, each), -1);

		if (!share_in_is_same_issue(&count->family.sharing, each, count->own) ||
		    !g_str_has_prefix(own, start))
			continue;
		if (found && found->consignment != each->consignment)
			return NULL;
		if (!found || each->day <= day)
			found = each;
	}
	return found;
}

int recount_supplier(struct desk *desk, const struct desk_command *command)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	CLEANUP(count_clear) struct count count = { 0 };
	struct words code = command->code, name = command_take_supplier(&code);
	int picked = command_take_day(&name) ?: command_take_day(&code);
	bool is_return = desk->tally->side == SIDE_RETURNS;
	const struct arrival *line = NULL;
	struct copy copy;

	TRY(step_decode(desk, code, &event));
	copy = step_copy_of(desk, event);
	copy.picked = picked;
	TRY(find_count(desk, &copy, &count));
	if (count.own && is_return && count.shares_barcode && !picked)
		return step_say(desk, DESK_REFUSAL,
				_("other issues have that barcode, so give its day on sale too"));
	if (count.own && g_utf8_validate_len(name.text, name.len, NULL))
		line = find_suppliers_line(&count, name, is_return ? 0 : picked ?: copy.day);
	if (!line)
		return step_say(desk, DESK_REFUSAL, _("no delivery note has '%.*s'"),
				step_shown_len(command->code), command->code.text);
	return step_set_line(
		desk,
		(struct line_key){ line->id, .status = is_return ? STATUS_DUE : STATUS_ARRIVED },
		command->kind == COMMAND_NONE ? 0 : command->count);
}

static int set_by_code(struct desk *desk, const struct desk_command *command, int64_t wanted)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	CLEANUP(count_clear) struct count count = { 0 };
	struct words code = command->code;
	int picked = command_take_day(&code);
	struct addition more = { 0 };
	struct copies_row row;

	TRY(step_decode(desk, code, &event));
	if (!field_find(event, "gtin"))
		return step_say(desk, DESK_REFUSAL, _("'%.*s' is not a valid code"),
				step_shown_len(command->code), command->code.text);
	more.scan = event;
	more.copy = step_copy_of(desk, event);
	more.copy.picked = picked;
	count.is_day_given = picked;
	TRY(find_count(desk, &more.copy, &count));
	if (count.own)
		return set_issue(desk, &count, more, wanted);
	more.like = TRY(copies_find_code(desk->tally, event));
	TRY(copies_read(desk->tally, more.like, &row));
	/* Those of a delivery are of an earlier issue. */
	more.like = row.line ? 0 : more.like;
	return set_plain(desk, command, more, wanted);
}

static int set_by_row(struct desk *desk, const struct desk_command *command, int64_t id)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	g_autofree char *barcode = NULL;
	struct line_key key = { .row = id, .status = STATUS_ARRIVED };
	int64_t wanted = command->kind == COMMAND_NONE ? 0 : command->count;
	char family[FAMILY_SIZE];
	struct addition more;
	struct copies_row row;
	MOVED(desk);

	TRY(copies_read(desk->tally, id, &row));
	TRY(piles_read_names(desk->tally, row.pile, family, &barcode));
	TRY(listing_make_some(desk->tally, &moved, barcode, family));
	FOR_EACH_IN(struct portion, portion, moved.portions)
		if (portion->pile == row.pile)
			key.delivery = portion->line->delivery;
	if (key.delivery)
		return step_set_line(desk, key, wanted);
	return TRY(step_copies_of_line(desk, key, &event, &more)) ?
		       set_plain(desk, command, more, wanted) :
		       0;
}

int recount(struct desk *desk, const struct desk_command *command)
{
	int64_t row;

	if (command->code.len && *command->code.text != '#')
		return set_by_code(desk, command,
				   command->kind == COMMAND_NONE ? 0 : command->count);
	row = TRY(step_find_row(desk, command->code));
	return set_by_row(desk, command, row);
}
