// SPDX-License-Identifier: MIT
#include "library.h"

#include "client/language/language.h"
#include "core/common/date_text.h"
#include "core/rhythm/sightings.h"
#include "host/event/field.h"
#include "holdings.h"

/* A holiday can be dismissed so long beforehand. */
#define AHEAD_DAYS 366

/**
 * struct wish - one command
 * @gtin: with @addon, its code; "" for all titles
 * @issue: a name, a first day or a running number; or ""
 * @count: how many issues it has changed
 */
struct wish {
	struct desk *desk;
	enum command_kind kind;
	const char *gtin, *addon;
	char issue[64];
	int count;
};

static bool is_meant(const struct wish *wish, const struct pubscan_event *event)
{
	int day = date_text_day(wish->issue), number;

	if (!*wish->issue)
		return field_equals(event, "addon", wish->addon) &&
		       field_equals(event, "gtin", wish->gtin);
	if (text_integer(wish->issue, 1, 99999, &number) && field_find(event, "issue_number"))
		return *wish->gtin && field_number(event, "issue_number") == number;
	/* A holiday must not take that day's weeklies and monthlies along. */
	if (day &&
	    (*wish->gtin || field_equals(event, "issue_end", field_text(event, "issue_start"))))
		return date_text_day(field_text(event, "issue_start")) == day;
	return strcasecmp(field_text(event, "issue"), wish->issue) == 0;
}

static int change_issue(void *data, const struct missing_issue *issue)
{
	struct wish *wish = data;

	if (!is_meant(wish, issue->event) || issue->is_dismissed != (wish->kind == COMMAND_EXPECT))
		return 0;
	wish->count++;
	return (int)sql_run(
		&wish->desk->tally->sql,
		issue->is_dismissed ?
			"DELETE FROM dismissed WHERE title = ?1 AND issue = ?2 AND ?3 NOT NULL" :
			"REPLACE INTO dismissed VALUES (?, ?, ?)",
		"itd", issue->title, field_text(issue->event, "issue"), wish->desk->options->on);
}

static int pass_over(void *data, const struct missing_issue *issue)
{
	(void)data, (void)issue;
	return 0;
}

/* Returns how many issues or titles it has changed. */
static int carry_out(struct wish *wish)
{
	struct tally *tally = wish->desk->tally;
	const struct pubscan_options *options = wish->desk->options;
	int64_t title = (int64_t)sightings_key(wish->gtin);

	tally->upheavals++;
	if (wish->kind == COMMAND_END)
		return TRY(holdings_visit_gaps(tally, options, wish->gtin, 0, pass_over, NULL)) &&
		       TRY(sql_run(&tally->sql,
				   "REPLACE INTO dismissed VALUES (?, '', ?) RETURNING 1", "id",
				   title, options->on));
	if (wish->kind == COMMAND_EXPECT && !*wish->issue && !*wish->addon)
		return (int)sql_run(
			&tally->sql,
			"DELETE FROM dismissed WHERE title = ? AND issue = '' RETURNING 1", "i",
			title);
	TRY(holdings_visit_gaps(tally, options, wish->gtin,
				options->on + (*wish->issue ? AHEAD_DAYS : 0), change_issue, wish));
	return wish->count;
}

static int tell(const struct wish *wish, int changed, struct words words)
{
	const struct desk *desk = wish->desk;

	if (!changed)
		return step_say(
			desk, DESK_REFUSAL,
			wish->kind == COMMAND_END    ? _("no issue of '%.*s' has come") :
			wish->kind == COMMAND_EXPECT ? _("'%.*s' was not dismissed or ended") :
						       _("'%.*s' is no issue that is waited for"),
			step_shown_len(words), words.text);
	if (wish->kind == COMMAND_END)
		return step_say(desk, DESK_NOTICE,
				_("that title has ended, and no more issues are waited for"));
	if (wish->kind == COMMAND_EXPECT)
		return step_say(desk, DESK_NOTICE, _("that is waited for again"));
	return step_say(desk, DESK_NOTICE, _("issues that are no longer waited for: %d"), changed);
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
	if ((!*wish.gtin && !is_all) || (wish.kind == COMMAND_END && issue.len))
		return step_say(desk, DESK_REFUSAL, _("'%.*s' is not a valid code"),
				step_shown_len(command->code), command->code.text);
	snprintf(wish.issue, sizeof(wish.issue), "%.*s", step_shown_len(issue), issue.text);
	TRY(tally_begin(desk->tally));
	return tell(&wish, TRY(sql_end(&desk->tally->sql, carry_out(&wish))), command->code);
}
