// SPDX-License-Identifier: MIT
#include "touch.h"

#include "client/language/language.h"
#include "desk.h"
#include "desk/rules/status.h"
#include "desk/store/copies.h"

static int refuse_stale(const struct desk *desk)
{
	return step_say(desk, DESK_REFUSAL,
			_("The count has changed since that was touched. Look, and touch again."));
}

static int set_count(struct desk *desk, const struct touch *touch)
{
	if (touch->count < 0 || touch->count > QUANTITY_MAX)
		return step_say(desk, DESK_REFUSAL, _("a count is from 0 to %d"), QUANTITY_MAX);
	return step_set_line(desk, touch->line, touch->count);
}

static int allow(struct desk *desk, const struct touch *touch)
{
	MOVED(desk);

	if (!TRY(line_count_allow(desk->tally, &moved, touch->line)))
		return step_say(desk, DESK_REFUSAL,
				_("only a copy that is early or late can be allowed"));
	return step_show_change(desk, &moved, _("that is marked as agreed"));
}

static int say_none(struct desk *desk, const struct touch *touch)
{
	if (desk->tally->side == SIDE_ARRIVALS)
		return step_set_line(desk, touch->line, 0);
	TRY(shelf_mark_line(desk->tally, touch->line.delivery ?: -1, desk->options->on,
			    &desk->none_left));
	if (!desk->none_left.count)
		return refuse_stale(desk);
	return step_say(desk, DESK_NOTICE, _("that is marked as sold out"));
}

static int unsay_none(struct desk *desk, const struct touch *touch)
{
	MOVED(desk);

	if (!TRY(desk->tally->side == SIDE_ARRIVALS ?
			 line_count_uncheck(desk->tally, &moved, touch->line) :
			 shelf_unmark(desk->tally, NULL, touch->line.delivery)))
		return refuse_stale(desk);
	if (desk->listener.moved)
		desk->listener.moved(desk->listener.data, &moved);
	return step_say(desk, DESK_NOTICE, "%s",
			desk->tally->side == SIDE_ARRIVALS ? _("that is unchecked again") :
							     _("that is on the shelf list again"));
}

/* Counts @more in place of the copies of the row @bare. */
static int name_copies(struct desk *desk, const struct touch *touch, struct addition more)
{
	struct copies_row row;

	if (!TRY(copies_read(desk->tally, touch->bare, &row)))
		return refuse_stale(desk);
	more.like = 0;
	more.replaced = touch->bare;
	more.replaces_alike = strcmp(touch->action, "name") != 0;
	more.quantity = TRY(more.replaces_alike ? copies_count_like(desk->tally, touch->bare) :
						  desk_take_quantity(desk, touch->bare));
	return more.quantity ? step_add_copies(desk, more.scan, more) : refuse_stale(desk);
}

static int name_issue(struct desk *desk, const struct touch *touch)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct addition more;

	return TRY(step_copies_of_line(desk, touch->line, &event, &more)) ?
		       name_copies(desk, touch, more) :
		       0;
}

static int take_back_alike(struct tally *tally, int64_t like)
{
	for (int64_t row = INT64_MAX; (row = TRY(copies_find_like(tally, like, row)));)
		if (row != like)
			TRY(copies_set(tally, row, 0, 0));
	tally->upheavals++;
	return copies_set(tally, like, 0, 0);
}

/* The last scan was one of those copies again, or all of them. */
static int replace(struct desk *desk, const struct touch *touch)
{
	int64_t last = TRY(copies_find_last(desk->tally));
	int64_t count = TRY(copies_quantity(desk->tally, last));
	int64_t bare = TRY(copies_count_like(desk->tally, touch->bare));
	MOVED(desk);

	if (!last || last == touch->bare || !bare)
		return refuse_stale(desk);
	TRY(tally_begin(desk->tally));
	TRY(sql_end(&desk->tally->sql,
		    take_back_alike(desk->tally, touch->bare) ?:
			    counting_set_quantity(desk->tally, &moved, last, MAX(count, bare))));
	return step_show_change(desk, &moved, _("the copies with no add-on are undone"));
}

static int do_nothing(struct desk *desk, const struct touch *touch)
{
	(void)desk, (void)touch;
	return 0;
}

int desk_take_touch(struct desk *desk, const struct touch *touch)
{
	static const struct {
		const char *name;
		int (*run)(struct desk *desk, const struct touch *touch);
	} actions[] = { { "set", set_count },	{ "allow", allow },	 { "none", say_none },
			{ "undo", unsay_none }, { "name", name_issue },	 { "name-all", name_issue },
			{ "replace", replace }, { "cancel", do_nothing } };

	desk_forget_last_command(desk);
	/* A scan was to take a copy back, and this is none. */
	desk->next_quantity = MAX(desk->next_quantity, 0);
	for (size_t i = 0; i < ARRAY_SIZE(actions); i++)
		if (strcmp(actions[i].name, touch->action) == 0)
			return actions[i].run(desk, touch);
	return step_say(desk, DESK_REFUSAL, _("That cannot be used here."));
}
