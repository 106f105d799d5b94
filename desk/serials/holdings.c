// SPDX-License-Identifier: MIT
#include "holdings.h"

#include <sys/param.h>

#include "client/language/language.h"
#include "core/common/event.h"
#include "core/publication/describe.h"
#include "core/publication/issue_fields.h"
#include "core/rhythm/sightings.h"
#include "host/event/field.h"
#include "desk/rules/gaps.h"
#include "desk/rules/line.h"
#include "desk/rules/share.h"
#include "desk/store/copies.h"
#include "desk/store/dismissals.h"

/* A running number can be dismissed so long before the one before it comes. */
#define DISMISSED_EARLY_DAYS 92

/**
 * struct survey - one look at the holdings
 * @options: with no deliveries
 * @only_before: for a remark, the copy whose gaps alone are wanted; else NULL
 */
struct survey {
	struct tally *tally;
	struct pubscan_options options;
	struct buffer holdings;
	struct pubscan_event *event;
	const struct copy *only_before;
	int (*visit)(void *data, const struct missing_issue *issue);
	void *data;
	int64_t undated;
};

static void survey_clear(struct survey *survey)
{
	free(survey->holdings.bytes);
	pubscan_event_free(survey->event);
}

static int add_holding(void *data, const struct copy *copy, int64_t quantity)
{
	struct holding holding = { .code = copy->code, .day = copy->day, .copies = quantity };
	struct survey *survey = data;
	struct publication publication;
	struct scheme scheme;

	if (!holding.day || !judge_can_take(&holding.code) ||
	    !pubscan_titles_has(survey->options.titles, holding.code.gtin))
		return 0;
	survey->options.on = copy->picked ?: holding.day;
	publication_resolve(&publication, &survey->options, &holding.code);
	if (!issue_fields_by_rule(&publication, &holding.issue)) {
		survey->undated += *holding.code.addon && publication.kind == KIND_PERIODICAL;
		return 0;
	}
	scheme = publication_scheme(&publication, strlen(holding.code.addon));
	holding.title = sightings_key(holding.code.gtin);
	holding.periodicity = publication.schedule.periodicity;
	holding.number_max = scheme.pattern ? scheme_number_max(&scheme) : 0;
	return buffer_append(&survey->holdings, &holding, sizeof(holding)) < 0 ?
		       sql_no_memory(&survey->tally->sql) :
		       0;
}

static int load_holdings(struct survey *survey, const char *gtin)
{
	survey->options.deliveries = NULL;
	if (pubscan_event_new(&survey->event) < 0)
		return sql_no_memory(&survey->tally->sql);
	return copies_visit_arrived(survey->tally, gtin,
				    *gtin ? profile_stem_len(gtin) ?: GTIN_SIZE : 0, add_holding,
				    survey);
}

static int compare_titles(const struct holding *one, const struct holding *other)
{
	return (one->title > other->title) - (one->title < other->title) ?:
		       (int)one->periodicity - (int)other->periodicity	 ?:
		       !one->issue.start - !other->issue.start;
}

static int by_title_and_day(const void *a, const void *b)
{
	const struct holding *one = a, *other = b;

	return compare_titles(one, other)    ?:
		       one->day - other->day ?:
					       one->issue.number - other->issue.number;
}

/* Where its barcode cannot be worked out, as with a date beside a number, it has only its day. */
static int describe_gap(struct survey *survey, const struct gap *gap)
{
	const struct holding *like = gap->like;
	char code[64], day[CALENDAR_TEXT_SIZE], number[16];
	struct publication publication;
	struct code bare = like->code;

	snprintf(code, sizeof(code), "GTIN %s%s%s", bare.gtin, *bare.addon ? "+" : "", bare.addon);
	snprintf(number, sizeof(number), "%d", gap->number);
	survey->options.on = gap->start		      ?:
				     like->issue.year ? calendar_day(like->issue.year, 7, 1) :
							like->day;
	calendar_format(survey->options.on, day);
	TRY(pubscan_encode(&survey->options, code, day, gap->start ? NULL : number, survey->event));
	if (field_find(survey->event, "issue"))
		return 0;
	*bare.addon = '\0';
	pubscan_event_clear(survey->event);
	publication_resolve(&publication, &survey->options, &bare);
	publication_describe(&publication, &survey->options, survey->event);
	event_put(survey->event, "issue", gap->start ? day : number);
	event_put(survey->event, "issue_start", gap->start ? day : NULL);
	return event_finish(survey->event);
}

static bool is_of(const struct holding *holding, const struct copy *copy)
{
	return holding->day == copy->day && strcmp(holding->code.gtin, copy->code.gtin) == 0 &&
	       strcmp(holding->code.addon, copy->code.addon) == 0;
}

/* A title has ended after the last issue that it had by then, until another comes. */
static int has_ended(struct survey *survey, const struct gap *gap)
{
	const struct holding *before = gap->before, *after = gap->after;

	return dismissals_have(survey->tally, (int64_t)before->title, "",
			       MIN(before->day, before->issue.start ?: DAY_NEVER),
			       after ? MIN(after->day, after->issue.start ?: DAY_NEVER) : 0);
}

static int take_gap(void *data, const struct gap *gap)
{
	struct survey *survey = data;
	struct missing_issue issue = { survey->event, (int64_t)gap->before->title,
				       .overdue = gap->overdue };

	if ((survey->only_before && !(gap->after && is_of(gap->after, survey->only_before))) ||
	    TRY(has_ended(survey, gap)))
		return 0;
	if (describe_gap(survey, gap) < 0)
		return sql_no_memory(&survey->tally->sql);
	issue.is_dismissed =
		TRY(dismissals_have(survey->tally, issue.title, field_text(survey->event, "issue"),
				    gap->start ? 0 : gap->before->day - DISMISSED_EARLY_DAYS, 0));
	if (gap->start && gap->start == gap->end) {
		calendar_format(gap->like->issue.start, stpcpy(issue.weekday_end, "after "));
		issue.is_off =
			TRY(dismissals_have(survey->tally, issue.title, issue.weekday_end, 0, 0));
	}
	return survey->visit(survey->data, &issue);
}

static int survey_titles(struct survey *survey, const char *gtin, int horizon)
{
	struct holding *all;
	size_t count;
	int titles = 0;

	TRY(load_holdings(survey, gtin));
	all = (void *)survey->holdings.bytes;
	count = survey->holdings.len / sizeof(*all);
	if (count)
		qsort(all, count, sizeof(*all), by_title_and_day);
	for (size_t first = 0, end = 0; first < count; first = end, titles++) {
		while (end < count && !compare_titles(&all[first], &all[end]))
			end++;
		TRY(gaps_find(all + first, end - first, horizon, take_gap, survey));
	}
	return titles;
}

int holdings_visit_gaps(struct tally *tally, const struct pubscan_options *options,
			const char *gtin, int horizon, int64_t *undated,
			int (*visit)(void *data, const struct missing_issue *issue), void *data)
{
	CLEANUP(survey_clear)
	struct survey survey = { tally, *options, .visit = visit, .data = data };
	int titles = survey_titles(&survey, gtin, horizon);

	*undated += survey.undated;
	return titles;
}

struct latest_gaps {
	int count;
	char last[LINE_ISSUE_SIZE];
};

static int note_gap(void *data, const struct missing_issue *issue)
{
	struct latest_gaps *gaps = data;

	if (!issue->is_dismissed && !issue->is_off) {
		gaps->count++;
		snprintf(gaps->last, sizeof(gaps->last), "%s",
			 line_name_issue(pubscan_event_root(issue->event),
					 (char[LINE_ISSUE_SIZE]){ 0 }));
	}
	return 0;
}

/* Where a daily's barcode names only its week, another day's copy is another issue. */
static int64_t count_copies(const struct survey *survey, const struct copy *copy)
{
	const struct holding *all = (void *)survey->holdings.bytes, *own = all;
	size_t count = survey->holdings.len / sizeof(*all);
	int64_t copies = 0;

	for (size_t i = 0; i < count; i++)
		own = is_of(&all[i], copy) ? &all[i] : own;
	for (size_t i = 0; i < count && is_of(own, copy); i++)
		if (!compare_titles(&all[i], own) && holding_is_same_issue(&all[i], own) &&
		    (!own->issue.weekday_unknown || all[i].day == own->day))
			copies += all[i].copies;
	return copies;
}

int holdings_remark(struct tally *tally, const struct pubscan_options *options,
		    const struct copy *copy, char remark[HOLDINGS_REMARK_SIZE])
{
	struct latest_gaps gaps = { 0 };
	CLEANUP(survey_clear)
	struct survey survey = { tally, *options, .only_before = copy, .visit = note_gap,
				 .data = &gaps };
	int64_t copies;

	if (!*copy->code.gtin)
		return 0;
	TRY(survey_titles(&survey, copy->code.gtin, copy->day + 366));
	copies = count_copies(&survey, copy);
	if (copies > 1)
		snprintf(remark, HOLDINGS_REMARK_SIZE,
			 _("a second copy: %lld of this issue have come"), (long long)copies);
	else if (gaps.count > 1)
		snprintf(remark, HOLDINGS_REMARK_SIZE,
			 _("issues missing before it: %d, the last is %s"), gaps.count, gaps.last);
	else
		snprintf(remark, HOLDINGS_REMARK_SIZE, _("the issue before it is missing: %s"),
			 gaps.last);
	return copies > 1 || gaps.count;
}
