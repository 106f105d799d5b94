// SPDX-License-Identifier: MIT
#include "dates.h"

#include <stdlib.h>

#include "core/common/date_text.h"
#include "core/common/text.h"

/* The dates of a note are so near to the one in its heading. */
#define NEAR_DAYS 62

/**
 * struct date_survey - of all dates in some @columns
 * @heading_day: the first that the heading names beyond doubt, or 0
 * @far: the DATE_*_FIRST by which a date is far from that
 */
struct date_survey {
	uint64_t columns;
	int heading_day;
	unsigned int far;
};

static int survey_row(void *data, struct table *table)
{
	struct date_survey *survey = data;

	for (uint64_t left = survey->columns; left; left &= left - 1) {
		const char *text = table_cell(table, __builtin_ctzll(left));
		struct date_reading reading;

		/* A year that comes first shows nothing, and is by far the most common. */
		if (!text || strspn(text, "0123456789") >= 4)
			continue;
		reading = date_text_read(text);
		table->date_orders |= reading.shows;
		if (reading.day_first == reading.month_first)
			continue;
		survey->far |= abs(reading.day_first - survey->heading_day) > NEAR_DAYS ?
				       DATE_DAY_FIRST :
				       0;
		survey->far |= abs(reading.month_first - survey->heading_day) > NEAR_DAYS ?
				       DATE_MONTH_FIRST :
				       0;
	}
	return 0;
}

int table_survey_dates(struct table *table, uint64_t columns)
{
	struct date_survey survey = { .columns = columns };
	struct date_reading reading;
	unsigned int shown = 0;
	int r;

	for (const char *rest = table->heading; date_text_next(&rest, &reading);) {
		shown |= reading.shows;
		if (!survey.heading_day && reading.day_first == reading.month_first)
			survey.heading_day = reading.day_first;
	}
	r = table_survey(table, survey_row, &survey);
	shown = shown ?: survey.far ^ (DATE_DAY_FIRST | DATE_MONTH_FIRST);
	table->heading_order = shown == DATE_DAY_FIRST || shown == DATE_MONTH_FIRST ? shown : 0;
	return r;
}

unsigned int table_date_order(const struct table *table)
{
	if (table->date_orders == DATE_DAY_FIRST || table->date_orders == DATE_MONTH_FIRST)
		return table->date_orders;
	return table->given_order ?: table->date_orders ? 0 : table->heading_order;
}

int table_date(struct table *table, enum column column)
{
	const char *text = table_cell(table, column);
	struct date_reading reading;
	bool number;
	int day;

	if (!text)
		return 0;
	reading = date_text_read(text);
	day = date_text_in_order(reading, table_date_order(table));
	if (day)
		return day;
	table->has_ambiguous_date |= reading.day_first != 0;
	number = strspn(text, "0123456789") == 5;
	if (reading.day_first)
		table_bad_cell(table, "set dates = day-first or month-first, or give --dates",
			       "%s " QUOTED
			       " is ambiguous: the day or the month may be first, and %s",
			       table_column_name(table, column), text,
			       problem_words(&table->source.reporter,
					     table->date_orders ?
						     N_("the file has dates of both kinds") :
						     N_("no other date in the file shows which")));
	else if (number)
		table_bad_cell(table, "format the column as dates",
			       "%s " QUOTED " is a spreadsheet's number for a day",
			       table_column_name(table, column), text);
	else
		table_bad_cell(table, "write it as YYYY-MM-DD", "%s " QUOTED " is no date",
			       table_column_name(table, column), text);
	return -1;
}
