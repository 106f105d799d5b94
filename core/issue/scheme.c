// SPDX-License-Identifier: MIT
#include "scheme.h"

#include <stdio.h>

#include "core/common/calendar.h"
#include "core/common/text.h"

/* How far ahead a cover may be dated, in days. */
#define LEAD_DAILY 7
#define LEAD_WEEKS 28
#define LEAD_MONTHS 92
#define LEAD_YEARS 366

#define YEARS_SEARCHED 100
/* An issue that started longer ago may well be of another year. */
#define OLD_DAYS 3653
#define OLD_DAILY 90
#define OLD_WEEKS 180

const struct part scheme_quarters[SCHEME_PARTS] = {
	{ 1, "Q1" }, { 4, "Q2" }, { 7, "Q3" }, { 10, "Q4" }
};

enum field {
	YEAR,
	MONTH,
	DAY,
	WEEK,
	WEEKDAY,
	NUMBER,
	PART,
	FIELDS,
};

static const char letters[FIELDS + 1] = "YMDWENQ";

/* Where a pattern has each field, and the field's value. The width of one it lacks is 0. */
struct fields {
	int at[FIELDS];
	int width[FIELDS];
	int value[FIELDS];
};

static struct fields locate_fields(const char *pattern)
{
	struct fields fields = { 0 };

	for (int i = 0; pattern[i]; i++) {
		const char *letter = strchr(letters, pattern[i]);

		if (letter && !fields.width[letter - letters]++)
			fields.at[letter - letters] = i;
	}
	return fields;
}

static int power_of_ten(int exponent)
{
	int power = 1;

	while (exponent--)
		power *= 10;
	return power;
}

static const char *check_fields(const char *pattern)
{
	struct fields fields = locate_fields(pattern);
	const int *width = fields.width;

	for (int i = 0; i < FIELDS; i++)
		if (strspn(pattern + fields.at[i], (char[]){ letters[i], '\0' }) < (size_t)width[i])
			return "a letter stands in two places";
	if (width[YEAR] > 4 || (width[MONTH] && width[MONTH] != 2) ||
	    (width[WEEK] && width[WEEK] != 2) || width[WEEKDAY] > 1)
		return "a year has up to four digits, a month or week two, and a weekday one";
	if (width[DAY] && width[DAY] != (width[MONTH] ? 2 : 3))
		return "a day is DD beside MM, or else DDD";
	if (width[WEEK] && (width[MONTH] || width[DAY]))
		return "a week cannot stand beside a month or a day";
	if (width[WEEKDAY] && !width[WEEK] && !width[DAY])
		return "a weekday needs a week or a day";
	if (width[PART] && (width[MONTH] || width[WEEK] || width[DAY]))
		return "a quarter cannot stand beside a month, a week or a day";
	if (!strpbrk(pattern, letters))
		return "it ignores every digit";
	return NULL;
}

const char *scheme_parse(const char *text, size_t len, char *pattern)
{
	char word[TEXT_WORD_SIZE];

	if (!text_word(text, word) || strlen(word) != len ||
	    strspn(word, "ymdwenqx0123456789") != len)
		return len == 5 ? "it is not five of the letters Y, Q, M, D, W, E, N and x" :
				  "it is not two of the letters Y, Q, M, W, N and x";
	for (size_t i = 0; i <= len; i++)
		pattern[i] = (char)(word[i] == 'x' ? 'x' : text_fold(word[i]));
	return check_fields(pattern);
}

bool scheme_has_date(const struct scheme *scheme)
{
	return strpbrk(scheme->pattern, "YMDWQ");
}

bool scheme_names_a_period(const struct scheme *scheme)
{
	return !strchr(scheme->pattern, 'N') || strpbrk(scheme->pattern, "MDW");
}

int scheme_number_max(const struct scheme *scheme)
{
	return power_of_ten(locate_fields(scheme->pattern).width[NUMBER]) - 1;
}

/* Where only the pattern is known, its smallest unit stands in for the periodicity. */
static enum periodicity pace_of(const struct fields *fields, enum periodicity periodicity)
{
	if (!fields->width[WEEK] && !fields->width[DAY])
		return MONTHLY;
	return periodicity ?: fields->width[DAY] || fields->width[WEEKDAY] ? DAILY : WEEKLY;
}

/* How far ahead a cover is dated at most. */
static int usual_lead(enum periodicity pace)
{
	return pace == DAILY		     ? LEAD_DAILY :
	       periodicity_span(pace).months ? LEAD_MONTHS :
					       LEAD_WEEKS;
}

static int choose_lead(const struct fields *fields, const struct schedule *schedule)
{
	/* Two digits leave no doubt of the year, so a short lead must not cost a century. */
	if (fields->width[YEAR] >= 2)
		return schedule->lead > LEAD_YEARS ? schedule->lead : LEAD_YEARS;
	if (schedule->lead != LEAD_DEFAULT)
		return schedule->lead;
	if (fields->width[YEAR])
		return LEAD_YEARS;
	return usual_lead(pace_of(fields, schedule->periodicity ?: WEEKLY));
}

static void judge_distance(const struct fields *fields, const struct schedule *schedule,
			   struct issue *issue)
{
	enum periodicity pace = pace_of(fields, schedule->periodicity);
	int ahead = issue->start - schedule->on;

	if (!periodicity_span(pace).days)
		return;
	issue->future = ahead > usual_lead(pace) && ahead > schedule->lead;
	if (!fields->width[YEAR])
		issue->old |= -ahead > (pace == DAILY ? OLD_DAILY : OLD_WEEKS);
}

/* The issue's first day if it is of @year; 0 if that year has no such day. */
static int start_in(const struct scheme *scheme, const struct fields *fields, int year)
{
	const int *width = fields->width, *value = fields->value;
	int day;

	if (width[WEEK]) {
		day = calendar_monday(year, value[WEEK]);
		return day && width[WEEKDAY] ? day + value[WEEKDAY] - 1 : day;
	}
	if (width[PART])
		return calendar_day(year, scheme->parts[value[PART] - 1].first_month, 1);
	if (width[DAY] == 3)
		day = calendar_day_of_year(year, value[DAY]);
	else
		day = calendar_day(year, width[MONTH] ? value[MONTH] : 1,
				   width[DAY] ? value[DAY] : 1);
	return day && width[WEEKDAY] && calendar_weekday(day) != value[WEEKDAY] ? 0 : day;
}

/* Takes the latest year that fits the digits and is within the lead. Returns it, or 0. */
static int find_start(const struct scheme *scheme, const struct schedule *schedule,
		      const struct fields *fields, struct issue *issue)
{
	int limit = schedule->on + choose_lead(fields, schedule);
	int step = power_of_ten(fields->width[YEAR]), last;
	bool skipped = false;

	/* The next year's week 1 may start in December. */
	last = calendar_date(limit).year + 1;
	for (int year = last - (last + step - fields->value[YEAR]) % step;
	     year >= last - 1 - YEARS_SEARCHED; year -= step) {
		int start = start_in(scheme, fields, year);

		if (start && start <= limit) {
			issue->start = start;
			issue->old = schedule->on - start > (skipped ? 365 : OLD_DAYS);
			judge_distance(fields, schedule, issue);
			return year;
		}
		skipped |= !start && year < last;
	}
	return 0;
}

static int rough_days(struct span span)
{
	return span.days + span.months * 30;
}

/* Names the issue by the smallest unit in the digits, and returns that unit. */
static struct span name_issue(const struct scheme *scheme, const struct fields *fields, int year,
			      struct issue *issue)
{
	const int *width = fields->width;

	if (width[DAY] || width[WEEKDAY]) {
		calendar_format(issue->start, issue->name);
		return (struct span){ .days = 1 };
	}
	text_put_number(issue->name, 4, year);
	if (width[WEEK]) {
		text_put_number(stpcpy(issue->name + 4, "-W"), 2, fields->value[WEEK]);
		return (struct span){ .days = 7 };
	}
	if (width[MONTH])
		text_put_number(stpcpy(issue->name + 4, "-"), 2, fields->value[MONTH]);
	else if (width[PART])
		stpcpy(stpcpy(issue->name + 4, " "), scheme->parts[fields->value[PART] - 1].name);
	return (struct span){ .months = width[MONTH] ? 1 : width[PART] ? 3 : 12 };
}

static bool read_fields(const struct scheme *scheme, const char *digits, struct fields *fields)
{
	const int *width = fields->width, *value = fields->value;

	for (int i = 0; scheme->pattern[i]; i++)
		if (text_is_digit(scheme->pattern[i]) && scheme->pattern[i] != digits[i])
			return false;
	for (int i = 0; i < FIELDS; i++) {
		fields->value[i] = (int)text_number(digits + fields->at[i], width[i]);
		/* All but years count from 1. */
		if (i != YEAR && width[i] && !value[i])
			return false;
	}
	/* The search for a year would refuse the last two as well, but only after a century. */
	return value[WEEKDAY] <= 7 && value[PART] <= SCHEME_PARTS &&
	       (!width[PART] || scheme->parts[value[PART] - 1].name) && value[WEEK] <= 53 &&
	       value[MONTH] <= 12;
}

bool scheme_decode(const struct scheme *scheme, const struct schedule *schedule, const char *digits,
		   struct issue *issue)
{
	struct fields fields = locate_fields(scheme->pattern);
	struct span span = periodicity_span(schedule->periodicity), unit;
	int year = 0;

	if (!read_fields(scheme, digits, &fields))
		return false;
	*issue = (struct issue){ .number = fields.value[NUMBER] };
	if (schedule->periodicity == DAILY && fields.width[WEEK] && !fields.width[WEEKDAY]) {
		fields.value[WEEKDAY] = schedule->weekday;
		fields.width[WEEKDAY] = schedule->weekday != 0;
		issue->weekday_unknown = !schedule->weekday;
	}
	if (scheme_has_date(scheme)) {
		year = find_start(scheme, schedule, &fields, issue);
		if (!year)
			return false;
	}
	if (!scheme_names_a_period(scheme)) {
		snprintf(issue->name, sizeof(issue->name), "No. %d", issue->number);
		issue->year = year;
		issue->start = 0;
		return true;
	}
	unit = name_issue(scheme, &fields, year, issue);
	if (rough_days(unit) > rough_days(span))
		span = unit;
	issue->end = calendar_add_months(issue->start, span.months) + span.days - 1;
	return true;
}

/* The number of the part that started last. It may have done so in the year before. */
static int find_part(const struct part *parts, struct date date, int *year)
{
	int found = 0, least = 12;

	for (int i = 0; i < SCHEME_PARTS && parts[i].name; i++) {
		int months_ago = (date.month - parts[i].first_month + 12) % 12;

		if (months_ago < least) {
			least = months_ago;
			found = i + 1;
		}
	}
	*year = date.year - (least >= date.month);
	return found;
}

void scheme_encode(const struct scheme *scheme, int day, int number, char *digits)
{
	struct fields fields = locate_fields(scheme->pattern);
	struct date date = calendar_date(day);
	int *value = fields.value;

	value[YEAR] = date.year;
	value[MONTH] = date.month;
	value[DAY] = fields.width[MONTH] ? date.day : day - calendar_day(date.year, 1, 1) + 1;
	value[WEEKDAY] = calendar_weekday(day);
	value[NUMBER] = number;
	if (fields.width[WEEK])
		value[WEEK] = calendar_week(day, &value[YEAR]);
	if (fields.width[PART])
		value[PART] = find_part(scheme->parts, date, &value[YEAR]);
	for (int i = 0; scheme->pattern[i]; i++)
		if (text_is_digit(scheme->pattern[i]))
			digits[i] = scheme->pattern[i];
	for (int i = 0; i < FIELDS; i++)
		text_put_number(digits + fields.at[i], fields.width[i], value[i]);
}
