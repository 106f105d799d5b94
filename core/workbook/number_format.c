// SPDX-License-Identifier: MIT
#include "number_format.h"

#include "core/common/calendar.h"
#include "core/common/text.h"

/* 1 March 1900: before it, Excel counts a day that never was. */
#define FIRST_SERIAL 61
#define LAST_SERIAL 2900000

void number_formats_start(struct number_format formats[NUMBER_FORMATS_MAX])
{
	/* With those of East Asian editions. */
	static const struct {
		int first, last;
	} dates[] = { { 14, 17 }, { 22, 22 }, { 27, 31 }, { 34, 36 }, { 50, 58 } };

	formats[9].percentage = formats[10].percentage = true;
	for (size_t i = 0; i < ARRAY_SIZE(dates); i++)
		for (int id = dates[i].first; id <= dates[i].last; id++)
			formats[id].date = true;
}

static void find_currency(const char *code, struct number_format *format)
{
	static const char *const symbols[] = { "€", "£", "Kč", "₴", "грн", "₫", "zł" };
	const char *tagged = strstr(code, "[$");

	for (size_t i = 0; i < ARRAY_SIZE(symbols); i++)
		if (strstr(code, symbols[i]))
			stpcpy(format->currency, symbols[i]);
	if (tagged && strspn(tagged + 2, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == 3 &&
	    strchr("]-", tagged[5]))
		text_copy(format->currency, tagged + 2, 3);
}

struct number_format number_format_read(const char *code)
{
	struct number_format format = { 0 };

	find_currency(code, &format);
	for (const char *c = code; *c; c += *c != '\0') {
		if (*c == '"' || *c == '[')
			c = strchrnul(c + 1, *c == '"' ? '"' : ']');
		else if (strchr("\\_*", *c))
			c++;
		/* German editions call the general format so. */
		else if (text_starts(c, "Standard"))
			c += strlen("Standard") - 1;
		else if (*c == '%')
			format.percentage = true;
		else if (strchr("dDyY", *c))
			format.date = true;
	}
	return format;
}

int number_format_show(struct sheet *sheet, const char *number, const struct number_format *format,
		       bool from_1904)
{
	size_t whole = strspn(number, "0123456789");
	int serial = whole <= 7 ? (int)text_number(number, whole) : 0;
	char date[CALENDAR_TEXT_SIZE];

	/* A time is shown to the second, so less than one before midnight is the next day. */
	serial += text_starts(number + whole, ".99999");
	if (!format->date || serial < FIRST_SERIAL || serial > LAST_SERIAL)
		return sheet_add_number(sheet, number, format->percentage, format->currency);
	calendar_format(
		serial + (from_1904 ? calendar_day(1904, 1, 1) : calendar_day(1899, 12, 30)), date);
	return sheet_add_text(sheet, date, strlen(date));
}
