// SPDX-License-Identifier: MIT
#include "dismiss.h"

#include "client/language/language.h"
#include "core/common/date_text.h"
#include "core/rhythm/sightings.h"
#include "host/event/field.h"
#include "desk/serials/holdings.h"

/* A holiday can be dismissed so long beforehand. */
#define AHEAD_DAYS 366

/**
 * struct wish - one command
 * @gtin: with @addon, its code; "" for all titles
 * @issue: a name, a first day, a number or an add-on, or for `end` a weekday; or ""
 * @count: how many issues it has changed
 * @name: of the last of those, for people
 * @last: the last gap on that weekday
 */
struct wish {
	struct desk *desk;
	enum command_kind kind;
	const char *gtin, *addon;
	char issue[64];
	int count;
	char name[LINE_ISSUE_SIZE];
	struct missing_issue last;
};

static bool is_meant(const struct wish *wish, const struct pubscan_event *event)
{
	int day = date_text_day(wish->issue),
	    start = date_text_day(field_text(event, "issue_start")), number;
	const char *addon = field_text(event, "addon");

	if (!*wish->issue)
		return strcmp(addon, wish->addon) == 0 && field_equals(event, "gtin", wish->gtin) &&
		       start <= wish->desk->options->on;
	if (*wish->gtin && text_integer(wish->issue, 1, 99999, &number) &&
	    start <= wish->desk->options->on &&
	    number == (field_number(event, "issue_number") ?:
			       (int64_t)text_number(addon, strlen(addon))))
		return true;
	/* A holiday must not take that day's weeklies and monthlies along. */
	if (day &&
	    (*wish->gtin || field_equals(event, "issue_end", field_text(event, "issue_start"))))
		return start == day;
	return strcasecmp(field_text(event, "issue"), wish->issue) == 0;
}

static int store(struct wish *wish, int64_t title, const char *issue)
{
	return (int)sql_run(
		&wish->desk->tally->sql,
		wish->kind == COMMAND_EXPECT ?
			"DELETE FROM dismissed WHERE title = ?1 AND issue = ?2 AND ?3 NOT NULL RETURNING 1" :
			"REPLACE INTO dismissed VALUES (?, ?, ?) RETURNING 1",
		"itd", title, issue, wish->desk->options->on);
}

static int change_issue(void *data, const struct missing_issue *issue)
{
	struct wish *wish = data;

	if (*issue->weekday_end &&
	    calendar_weekday(date_text_day(field_text(issue->event, "issue_start"))) ==
		    date_text_weekday(wish->issue))
		wish->last = *issue;
	if (wish->kind == COMMAND_END || !is_meant(wish, issue->event) ||
	    issue->is_dismissed != (wish->kind == COMMAND_EXPECT))
		return 0;
	wish->count++;
	snprintf(wish->name, sizeof(wish->name), "%.150s · %.150s",
		 field_text(issue->event, "title"),
		 line_name_issue(pubscan_event_root(issue->event), (char[LINE_ISSUE_SIZE]){ 0 }));
	return store(wish, issue->title, field_text(issue->event, "issue"));
}

/* Returns how many issues or titles it has changed. */
static int carry_out(struct wish *wish)
{
	const struct pubscan_options *options = wish->desk->options;
	int titles = TRY(holdings_visit_gaps(wish->desk->tally, options, wish->gtin,
					     options->on + AHEAD_DAYS, &(int64_t){ 0 },
					     change_issue, wish));

	wish->desk->tally->upheavals++;
	if (wish->count || wish->kind == COMMAND_DISMISS || !*wish->gtin)
		return wish->count;
	if (*wish->issue)
		return *wish->last.weekday_end ?
			       store(wish, wish->last.title, wish->last.weekday_end) :
			       0;
	return titles ? store(wish, (int64_t)sightings_key(wish->gtin), "") : 0;
}

static int tell(const struct wish *wish, int changed, struct words words)
{
	struct desk *desk = wish->desk;

	if (!changed)
		return step_say(
			desk, DESK_REFUSAL,
			wish->kind == COMMAND_END ?
				_("no issue of '%.*s' has come") :
			wish->kind == COMMAND_EXPECT ?
				_("'%.*s' was not dismissed or ended") :
				_("'%.*s' is no issue that is waited for; name one as 'missing' lists it"),
			step_shown_len(words), words.text);
	if (wish->kind == COMMAND_EXPECT)
		return step_say(desk, DESK_NOTICE, _("waited for again: %s"), wish->name);
	snprintf(desk->way_back, sizeof(desk->way_back), "expect %.*s", step_shown_len(words),
		 words.text);
	if (changed > 1)
		return step_say(desk, DESK_NOTICE, _("issues that are no longer waited for: %d"),
				changed);
	return step_say(desk, DESK_NOTICE, _("no longer waited for: %s"), wish->name);
}

int library_take_command(struct desk *desk, const struct desk_command *command)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct words issue = command->code, code = command_take_first(&issue);
	bool is_all = code.len == 3 && strncasecmp(code.text, "all", 3) == 0 && issue.len;
	struct wish wish = { desk, command->kind, .count = 0 };

	if (desk->tally->side != SIDE_ARRIVALS)
		return step_say(desk, DESK_REFUSAL, _("that is a command for arrivals"));
	TRY(step_decode(desk, code, &event));
	wish.gtin = field_text(event, "gtin");
	wish.addon = field_text(event, "addon");
	if (!*wish.gtin && (!is_all || wish.kind == COMMAND_END))
		return step_say(desk, DESK_REFUSAL, _("'%.*s' is not a valid code"),
				step_shown_len(command->code), command->code.text);
	snprintf(wish.issue, sizeof(wish.issue), "%.*s", step_shown_len(issue), issue.text);
	snprintf(wish.name, sizeof(wish.name), "%.150s%s%s",
		 pubscan_event_string(event, "title") ?: wish.gtin, issue.len ? " · " : "",
		 wish.issue);
	TRY(tally_begin(desk->tally));
	return tell(&wish, TRY(sql_end(&desk->tally->sql, carry_out(&wish))), command->code);
}
