// SPDX-License-Identifier: MIT
#include "calendar.h"

#include "text.h"

static bool is_leap(int year)
{
	return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

/* The last day before @month, which may be 13. */
static inline int last_day_before(int year, int month)
{
	static const short before[] = {
		0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365
	};
	int past = year - 1;

	return past * 365 + past / 4 - past / 100 + past / 400 + before[month - 1] +
	       (month > 2 && is_leap(year));
}

int calendar_day(int year, int month, int day)
{
	if (month < 1 || month > 12 || day < 1 ||
	    day > last_day_before(year, month + 1) - last_day_before(year, month))
		return 0;
	return last_day_before(year, month) + day;
}

int calendar_day_of_year(int year, int ordinal)
{
	return ordinal >= 1 && ordinal <= 365 + is_leap(year) ? last_day_before(year, 1) + ordinal :
								0;
}

int calendar_monday(int year, int week)
{
	/* Week 1 holds 4 January, and a week is of the year that has its Thursday. */
	int fourth = last_day_before(year, 1) + 4;
	int monday = fourth - calendar_weekday(fourth) + 1 + (week - 1) * 7;

	return week >= 1 && monday + 3 <= last_day_before(year, 13) ? monday : 0;
}

int calendar_checked_day(int year, int month, int day)
{
	return year >= 1900 && year <= 9899 ? calendar_day(year, month, day) : 0;
}

struct date calendar_date(int day)
{
	/* 400 years have 146097 days. Both estimates are low by at most one. */
	struct date date = { .year = (int)((day - 1) * 400LL / 146097) + 1 };

	date.year += day > last_day_before(date.year, 13);
	date.month = (day - last_day_before(date.year, 1) - 1) / 31 + 1;
	date.month += day > last_day_before(date.year, date.month + 1);
	date.day = day - last_day_before(date.year, date.month);
	return date;
}

void calendar_format(int day, char text[CALENDAR_TEXT_SIZE])
{
	struct date date = calendar_date(day);

	memcpy(text, "YYYY-MM-DD", CALENDAR_TEXT_SIZE);
	text_put_number(text, 4, date.year);
	text_put_number(text + 5, 2, date.month);
	text_put_number(text + 8, 2, date.day);
}

int calendar_weekday(int day)
{
	return (day - 1) % 7 + 1;
}

int calendar_week(int day, int *year)
{
	int thursday = day - calendar_weekday(day) + 4;

	*year = calendar_date(thursday).year;
	return (thursday - last_day_before(*year, 1) - 1) / 7 + 1;
}

int calendar_add_months(int day, int months)
{
	struct date date = calendar_date(day);
	int year = date.year + (date.month - 1 + months) / 12;
	int month = (date.month - 1 + months) % 12 + 1;

	return calendar_day(year, month, date.day) ?: last_day_before(year, month + 1) + 1;
}
