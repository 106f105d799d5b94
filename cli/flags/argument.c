// SPDX-License-Identifier: MIT
#include "argument.h"

#include <ctype.h>
#include <inttypes.h>
#include <strings.h>

#include "client/terminal/message.h"
#include "core/common/date_text.h"
#include "core/history/statuses.h"
#include "core/table/columns.h"
#include "host/settings/values.h"

bool argument_number(const char *flag, const char *value, uint64_t min, uint64_t max,
		     uint64_t *number)
{
	char *end;

	*number = strtoull(value, &end, 10);
	if (isdigit((u8)*value) && !*end && *number >= min && *number <= max)
		return true;
	message_error("--%s cannot be '%s'; use a whole number from %" PRIu64 " to %" PRIu64, flag,
		      value, min, max);
	return false;
}

bool argument_date(const char *flag, const char *value, char date[CALENDAR_TEXT_SIZE])
{
	static const char *const near_days[] = { "yesterday", "today", "tomorrow" };
	struct date_reading reading = date_text_read(value);
	char other[CALENDAR_TEXT_SIZE];
	time_t now = time(NULL);
	struct tm day;

	tzset();
	localtime_r(&now, &day);
	for (int i = 0; i < 3; i++)
		if (strcasecmp(value, near_days[i]) == 0)
			reading.day_first = reading.month_first =
				calendar_day(day.tm_year + 1900, day.tm_mon + 1, day.tm_mday) + i -
				1;
	if (!reading.day_first) {
		message_error("--%s cannot be '%s'; use today, or %s", flag, value,
			      date_text_expected);
		return false;
	}
	calendar_format(reading.day_first, date);
	calendar_format(reading.month_first, other);
	if (reading.day_first != reading.month_first)
		message_error("--%s '%s' is ambiguous; write %s or %s", flag, value, date, other);
	return reading.day_first == reading.month_first;
}

static bool expect(bool is_good, const char *flag, const char *value, const char *expected)
{
	if (!is_good)
		message_error("--%s cannot be '%s'; use %s", flag, value, expected);
	return is_good;
}

bool argument_columns(const char *value)
{
	return expect(!value || column_choices_are_valid(value), "columns", value,
		      column_choices_expected);
}

bool argument_counts(const char *value)
{
	return expect(!value || cell_count_style(value), "counts", value,
		      cell_count_styles_expected);
}

bool argument_statuses(const char *value)
{
	return expect(!value || statuses_are_valid(value), "statuses", value, statuses_expected);
}

static bool refuse(const struct setting *setting, const char *name, const char *value)
{
	char expected[2 * SETTING_MAX];

	setting_describe(setting, expected, sizeof(expected));
	message_error("--%s cannot be '%s'; use %s", name, value, expected);
	return false;
}

bool argument_setting(const char *name, const char *value, struct scanner_settings *settings)
{
	const struct setting *setting = setting_find(SECTION_SCANNER, name);

	return !value || setting_parse(setting, value, settings) || refuse(setting, name, value);
}

bool argument_like_setting(enum section section, const char *name, const char *value)
{
	const struct setting *setting = setting_find(section, name);

	return !value || setting_takes(setting, value) || refuse(setting, name, value);
}
