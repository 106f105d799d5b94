/* SPDX-License-Identifier: MIT */
/* The Gregorian calendar and ISO 8601 weeks. A day is a number: 1 is Monday 1 January of year 1. */
#ifndef CORE_COMMON_CALENDAR_H
#define CORE_COMMON_CALENDAR_H

#include <stdbool.h>

#define CALENDAR_TEXT_SIZE sizeof("YYYY-MM-DD")

struct date {
	int year;
	int month;
	int day;
};

/* These give 0 where there is no such day. */
int calendar_day(int year, int month, int day);
int calendar_day_of_year(int year, int ordinal);
int calendar_monday(int year, int week);
/* For users' dates. Only 1900 to 9899 pass, since an issue's year is searched for around them. */
int calendar_checked_day(int year, int month, int day);

struct date calendar_date(int day);
void calendar_format(int day, char text[CALENDAR_TEXT_SIZE]);

/* 1 is Monday. */
int calendar_weekday(int day);

/* The week of @day, and the year that the week belongs to. */
int calendar_week(int day, int *year);

/* The same day of a later month, or the day after that month if it is too short. */
int calendar_add_months(int day, int months);

#endif
