/* SPDX-License-Identifier: MIT */
/* Days and weekdays as people write them. */
#ifndef CORE_COMMON_DATE_TEXT_H
#define CORE_COMMON_DATE_TEXT_H

#include <stdbool.h>

/* Which comes first in a date such as 05/06/2026. They are bits, so that a file's can be joined. */
enum date_order {
	DATE_DAY_FIRST = 1,
	DATE_MONTH_FIRST = 2,
};

/**
 * struct date_reading - the days that a text can be; both are 0 if it is none
 * @shows: the order that the text proves, as 13/06/2026 does, or 0
 */
struct date_reading {
	int day_first;
	int month_first;
	unsigned int shows;
};

/* A weekday before the date and a time after it are ignored. */
struct date_reading date_text_read(const char *text);

/* Finds the next date among other words, and moves *@text past it. False if there is none. */
bool date_text_next(const char **text, struct date_reading *reading);

bool date_text_has_date(const char *text);

/* The day by an @order. With 0 for that, it is 0 unless the @reading can be only one day. */
int date_text_in_order(struct date_reading reading, unsigned int order);

/* From "day-first" or "month-first"; 0 for anything else. */
unsigned int date_text_order(const char *text);
extern const char date_text_orders_expected[];

/* 0 unless @text can be only one day. */
int date_text_day(const char *text);
extern const char date_text_expected[];

/* From a number or a name; 0 for anything else. */
int date_text_weekday(const char *text);
extern const char date_text_weekdays_expected[];

#endif
