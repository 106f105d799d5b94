// SPDX-License-Identifier: MIT
#include "dismiss.h"

#include "client/language/language.h"
#include "core/common/date_text.h"
#include "core/rhythm/sightings.h"
#include "host/event/field.h"
#include "desk/serials/holdings.h"
#include "desk/store/dismissals.h"

/* A holiday can be dismissed so long beforehand. */
#define AHEAD_DAYS 366

static const char *const weekdays[] = { N_("Monday"),	N_("Tuesday"), N_("Wednesday"),
					N_("Thursday"), N_("Friday"),  N_("Saturday"),
					N_("Sunday") };

/**
 * struct order - one command
 * @gtin: with @addon, its code; "" for all titles
 * @issue: a name, a first day, a number or an add-on, or for `end` a weekday; or ""
 * @count: how many issues it has changed
 * @name: of the last of those, for people
 * @last: the last gap on that weekday
 */
struct order {
	struct desk *desk;
	enum command_kind kind;
	const char *gtin, *addon;
	char issue[64];
	int count;
	char name[LINE_ISSUE_SIZE];
	struct missing_issue last;
};

static bool is_meant(const struct order *order, const struct pubscan_event *event)
{
	int day = date_text_day(order->issue),
	    start = date_text_day(field_text(event, "issue_start")), number;
	const char *addon = field_text(event, "addon");

	if (!*order->issue)
		return strcmp(addon, order->addon) == 0 &&
		       field_equals(event, "gtin", order->gtin) &&
		       start <= order->desk->options->on;
	if (*order->gtin && text_integer(order->issue, 1, 99999, &number) &&
	    start <= order->desk->options->on &&
	    number == (field_number(event, "issue_number") ?:
			       (int64_t)text_number(addon, strlen(addon))))
		return true;
	/* A holiday must not take that day's weeklies and monthlies along. */
	if (day &&
	    (*order->gtin || field_equals(event, "issue_end", field_text(event, "issue_start"))))
		return start == day;
	return strcasecmp(field_text(event, "issue"), order->issue) == 0;
}

static int store(struct order *order, int64_t title, const char *issue)
{
	struct tally *tally = order->desk->tally;

	if (order->kind == COMMAND_EXPECT)
		return dismissals_remove(tally, title, issue);
	return dismissals_add(tally, &(struct dismissal){ title, issue, order->desk->options->on });
}

static int change_issue(void *data, const struct missing_issue *issue)
{
	struct order *order = data;

	if (*issue->weekday_end &&
	    calendar_weekday(date_text_day(field_text(issue->event, "issue_start"))) ==
		    date_text_weekday(order->issue))
		order->last = *issue;
	if (order->kind == COMMAND_END || !is_meant(order, issue->event) ||
	    issue->is_dismissed != (order->kind == COMMAND_EXPECT))
		return 0;
	order->count++;
	snprintf(order->name, sizeof(order->name), "%.150s · %.150s",
		 field_text(issue->event, "title"),
		 line_name_issue(pubscan_event_root(issue->event), (char[LINE_ISSUE_SIZE]){ 0 }));
	return store(order, issue->title, field_text(issue->event, "issue"));
}

/* Returns how many issues or titles it has changed. */
static int carry_out(struct order *order)
{
	const struct pubscan_options *options = order->desk->options;
	int titles = TRY(holdings_visit_gaps(order->desk->tally, options, order->gtin,
					     options->on + AHEAD_DAYS, &(int64_t){ 0 },
					     change_issue, order));

	order->desk->tally->upheavals++;
	if (order->count || order->kind == COMMAND_DISMISS || !*order->gtin)
		return order->count;
	if (*order->issue)
		return *order->last.weekday_end ?
			       store(order, order->last.title, order->last.weekday_end) :
			       0;
	return titles ? store(order, (int64_t)sightings_key(order->gtin), "") : 0;
}

static int tell(const struct order *order, int changed, struct words words)
{
	struct desk *desk = order->desk;

	if (!changed)
		return step_say(
			desk, DESK_REFUSAL,
			order->kind == COMMAND_END ?
				_("no issue of '%.*s' has come") :
			order->kind == COMMAND_EXPECT ?
				_("'%.*s' was not dismissed or ended") :
				_("'%.*s' is no issue that is waited for; name one as 'missing' lists it"),
			step_shown_len(words), words.text);
	if (order->kind == COMMAND_EXPECT)
		return step_say(desk, DESK_NOTICE, _("waited for again: %s"), order->name);
	snprintf(desk->way_back, sizeof(desk->way_back), "expect %.*s", step_shown_len(words),
		 words.text);
	if (changed > 1)
		return step_say(desk, DESK_NOTICE, _("issues that are no longer waited for: %d"),
				changed);
	return step_say(desk, DESK_NOTICE, _("no longer waited for: %s"), order->name);
}

int dismiss_take_command(struct desk *desk, const struct desk_command *command)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct words issue = command->code, code = command_take_first(&issue);
	bool is_all = code.len == 3 && strncasecmp(code.text, "all", 3) == 0 && issue.len;
	struct order order = { desk, command->kind, .count = 0 };
	const char *shown = order.issue;

	if (desk->tally->side != SIDE_ARRIVALS)
		return step_say(desk, DESK_REFUSAL, _("that is a command for arrivals"));
	TRY(step_decode(desk, code, &event));
	order.gtin = field_text(event, "gtin");
	order.addon = field_text(event, "addon");
	if (!*order.gtin && (!is_all || order.kind == COMMAND_END))
		return step_say(desk, DESK_REFUSAL, _("'%.*s' is not a valid code"),
				step_shown_len(command->code), command->code.text);
	snprintf(order.issue, sizeof(order.issue), "%.*s", step_shown_len(issue), issue.text);
	if (command->kind != COMMAND_DISMISS && issue.len == 1 && date_text_weekday(order.issue))
		shown = _(weekdays[date_text_weekday(order.issue) - 1]);
	snprintf(order.name, sizeof(order.name), "%.150s%s%s",
		 pubscan_event_string(event, "title") ?: order.gtin, issue.len ? " · " : "", shown);
	TRY(tally_begin(desk->tally));
	return tell(&order, TRY(sql_end(&desk->tally->sql, carry_out(&order))), command->code);
}
