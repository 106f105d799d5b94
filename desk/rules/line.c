// SPDX-License-Identifier: MIT
#include "line.h"

#include <string.h>
#include <glib.h>
#include <stdarg.h>

#include "client/language/local.h"
#include "core/common/calendar.h"
#include "host/event/field.h"
#include "status.h"

struct tally_line line_blank(void)
{
	struct tally_line line = { .delivered = -1, .sold = -1 };

	for (size_t i = 0; i < LINE_TEXTS; i++)
		line.texts[i] = "";
	return line;
}

const char *line_value(const struct tally_line *line, int64_t copies, char text[MONEY_SIZE])
{
	const char *price = *line->net_price ? line->net_price : line->price;
	struct money value = { 0 };

	money_add(&value, price, copies);
	return *price ? money_format(money_round(value, money_decimals(line->currency)), text) : "";
}

const char *line_name(const struct tally_line *line)
{
	return *line->title ? line->title : *line->code ? line->code : line->barcode;
}

/* msgfmt has checked that each translation has one %s. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
static bool name_part(const char *part, const char *year, char text[LOCAL_SIZE])
{
	static const char *const names[][2] = {
		{ "spring", N_("spring %s") },	     { "summer", N_("summer %s") },
		{ "autumn", N_("autumn %s") },	     { "winter", N_("winter %s") },
		{ "Q1", N_("first quarter of %s") }, { "Q2", N_("second quarter of %s") },
		{ "Q3", N_("third quarter of %s") }, { "Q4", N_("fourth quarter of %s") },
		{ "H1", N_("first half of %s") },    { "H2", N_("second half of %s") },
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (strcmp(names[i][0], part) == 0)
			return snprintf(text, LOCAL_SIZE, _(names[i][1]), year) > 0;
	return false;
}
#pragma GCC diagnostic pop

/* A supplier's 2026-12 may be the year's twelfth issue, so it is a month only if it starts then. */
static const char *spell_issue(const struct tally_line *line, enum local_form form,
			       char text[LOCAL_SIZE])
{
	const char *issue = line->issue, *rest = issue + text_digits(issue, strlen(issue));
	char year[5];

	if (text_starts(issue, "No. ") && strlen(issue) < 16)
		return snprintf(text, LOCAL_SIZE, _("No. %s"), issue + 4) < 0 ? issue : text;
	if (rest != issue + 4)
		return issue;
	text_copy(year, issue, 4);
	if (strlen(issue) == 10 && *rest == '-' && rest[3] == '-')
		return local_day_as(issue, form, text);
	if (strlen(issue) == 7 && text_starts(line->issue_start, issue))
		return local_day_as(line->issue_start, LOCAL_MONTH, text);
	if (strlen(issue) != 8 || !text_starts(rest, "-W"))
		return *rest == ' ' && name_part(rest + 1, year, text) ? text : issue;
	snprintf(text, LOCAL_SIZE, _("week %s of %s"), rest + 2 + (rest[2] == '0'), year);
	return text;
}

static const char *translate_issue(const struct tally_line *line, char text[LOCAL_SIZE])
{
	return language_current()->mo ? spell_issue(line, LOCAL_DIGITS, text) : line->issue;
}

static const char *name_with_day(const struct tally_line *line, char text[LINE_ISSUE_SIZE])
{
	const char *day = local_day(line->on_sale, LOCAL);

	if (!*line->on_sale || strcmp(line->on_sale, line->issue) == 0)
		return translate_issue(line, text);
	if (*line->issue)
		/* Translators: an issue's name, and its day on sale. */
		snprintf(text, LINE_ISSUE_SIZE, _("%.300s of %s"), translate_issue(line, LOCAL),
			 day);
	else
		snprintf(text, LINE_ISSUE_SIZE, _("issue of %s"), day);
	return text;
}

const char *line_issue(const struct tally_line *line, char text[LINE_ISSUE_SIZE])
{
	char own[LINE_ISSUE_SIZE];
	const char *name;

	if (!*line->top_up)
		return name_with_day(line, text);
	name = name_with_day(line, own);
	snprintf(text, LINE_ISSUE_SIZE, "%.250s%s", name, *name ? ", " : "");
	snprintf(text + strlen(text), LINE_ISSUE_SIZE - strlen(text), _("top-up of %s"),
		 local_day(line->top_up, LOCAL));
	return text;
}

PRINTF(2, 3) static void add_words(char text[LINE_ISSUE_SIZE], const char *format, ...)
{
	size_t len = *text ? g_strlcat(text, " · ", LINE_ISSUE_SIZE) : 0;
	va_list args;

	va_start(args, format);
	if (len < LINE_ISSUE_SIZE)
		vsnprintf(text + len, LINE_ISSUE_SIZE - len, format, args);
	va_end(args);
}

const char *line_issue_in_words(const struct tally_line *line, char text[LINE_ISSUE_SIZE])
{
	const char *name = spell_issue(line, LOCAL_WITH_WEEKDAY, LOCAL);
	char initial[8] = "";

	*text = '\0';
	/* A supplier's own name for it stays as it is. */
	if (name != line->issue) {
		g_unichar_to_utf8(g_unichar_totitle(g_utf8_get_char(name)), initial);
		name = g_utf8_next_char(name);
	}
	add_words(text, "%s%s", initial, name);
	if (!*text && *line->addon)
		add_words(text, _("Add-on %s"), line->addon);
	if (*line->on_sale)
		add_words(text, _("on sale %s"), local_day_as(line->on_sale, LOCAL_WORDS, LOCAL));
	if (*line->top_up)
		add_words(text, _("top-up of %s"), local_day_as(line->top_up, LOCAL_WORDS, LOCAL));
	return text;
}

const char *line_name_issue(const struct pubscan_value *record, char text[LINE_ISSUE_SIZE])
{
	return line_issue(&(struct tally_line){ .issue = record_text(record, "issue"),
						.issue_start = record_text(record, "issue_start"),
						.on_sale = record_text(record, "on_sale"),
						.top_up = record_text(record, "top_up") },
			  text);
}

bool line_has_status(const struct tally_line *line, const char *status)
{
	return status_is(line->status, status);
}

bool line_is_accepted(const struct tally_line *line)
{
	return line_has_status(line, STATUS_DUE) ||
	       (line_has_status(line, STATUS_ARRIVED) &&
		(line->delivered < 0 || line->copies <= line->delivered));
}

bool line_is_counted(const struct tally_line *line)
{
	return line->delivery && line_has_status(line, STATUS_ARRIVED) ? line->counted_on :
									 line->copies;
}

bool line_is_overdue(const struct tally_line *line, int date)
{
	char text[CALENDAR_TEXT_SIZE];

	calendar_format(date, text);
	return line_has_status(line, STATUS_DUE) && *line->deadline &&
	       strcmp(line->deadline, text) < 0;
}

static int count_characters(const char *text)
{
	int count = 0;

	for (; *text; text++)
		count += (*text & 0xc0) != 0x80;
	return count;
}

enum note_part line_part(const struct tally_line *line)
{
	if (line_has_status(line, STATUS_DUE))
		return NOTE_DUE;
	return line_has_status(line, STATUS_NOT_SCANNED) ? NOTE_NOT_SCANNED : NOTE_APART;
}

static int compare_parts(const struct tally_line *one, const struct tally_line *other)
{
	return !*one->supplier - !*other->supplier		   ?:
		       strcasecmp(one->supplier, other->supplier)  ?:
		       (int)line_part(one) - (int)line_part(other) ?:
		       strcmp(one->status, other->status);
}

/* By their length, part 9 comes before part 10. */
static int compare_issues(const struct tally_line *one, const struct tally_line *other)
{
	return strcmp(one->code, other->code)					     ?:
		       strcmp(one->issue_start, other->issue_start)		     ?:
		       count_characters(one->issue) - count_characters(other->issue) ?:
		       strcmp(one->issue, other->issue)				     ?:
		       strcmp(one->barcode, other->barcode)			     ?:
		       strcmp(one->on_sale, other->on_sale)			     ?:
		       strcmp(one->top_up, other->top_up);
}

int line_compare(const struct tally_line *one, const struct tally_line *other, bool by_alphabet)
{
	return compare_parts(one, other)						    ?:
		       (by_alphabet ? local_compare : strcasecmp)(one->title, other->title) ?:
		       compare_issues(one, other)					    ?:
		       (one->made > other->made) - (one->made < other->made);
}
