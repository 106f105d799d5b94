// SPDX-License-Identifier: MIT
#include "local.h"

#include <pthread.h>
#include <sys/param.h>
#include <unicode/ucol.h>
#include <unicode/udat.h>
#include <unicode/udatpg.h>
#include <unicode/unum.h>
#include <unicode/ustring.h>

#include "core/common/calendar.h"
#include "core/common/date_text.h"

#define MS_PER_DAY 86400000.0

/* What ICU has opened for a @language, each when it is first needed. A thread has its own. */
struct tools {
	const struct catalogue *language;
	UCollator *collator;
	UDateFormat *days[LOCAL_FORMS];
	UNumberFormat *number;
};

static pthread_key_t key;
static __thread struct tools own;

static void close_tools(void *data)
{
	struct tools *tools = data;

	ucol_close(tools->collator);
	for (size_t i = 0; i < LOCAL_FORMS; i++)
		udat_close(tools->days[i]);
	unum_close(tools->number);
	*tools = (struct tools){ 0 };
}

static void make_key(void)
{
	pthread_key_create(&key, close_tools);
}

static struct tools *get_tools(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	if (own.language != language_current()) {
		close_tools(&own);
		own.language = language_current();
		pthread_once(&once, make_key);
		pthread_setspecific(key, &own);
	}
	return &own;
}

/* ICU does nothing once the @status is a failure, so it is enough to look at that here. */
static const char *to_utf8(const UChar *wide, int32_t len, UErrorCode status, char text[LOCAL_SIZE])
{
	u_strToUTF8(text, LOCAL_SIZE - 1, &len, wide, len, &status);
	if (U_FAILURE(status))
		return NULL;
	text[len] = '\0';
	return text;
}

const char *local_day_as(const char *day, enum local_form form, char text[LOCAL_SIZE])
{
	static const UChar *const parts[LOCAL_FORMS] = { u"yMd", u"yMMMM", u"yMMMMd",
							 u"yMMMMEEEEd" };
	const char *code = language_current()->mo ? language_current()->code : "en_GB";
	UDateFormat **format = &get_tools()->days[form];
	int number = date_text_day(day);
	UErrorCode status = U_ZERO_ERROR;
	UChar wide[LOCAL_SIZE];
	int32_t len;

	if (!number)
		return day;
	if (!*format) {
		UDateTimePatternGenerator *patterns = udatpg_open(code, &status);

		len = udatpg_getBestPattern(patterns, parts[form], -1, wide, LOCAL_SIZE, &status);
		*format =
			udat_open(UDAT_PATTERN, UDAT_PATTERN, code, u"UTC", -1, wide, len, &status);
		udatpg_close(patterns);
	}
	len = udat_format(*format, (number - calendar_day(1970, 1, 1)) * MS_PER_DAY, wide,
			  LOCAL_SIZE, NULL, &status);
	return to_utf8(wide, len, status, text) ?: day;
}

const char *local_day(const char *day, char text[LOCAL_SIZE])
{
	return language_current()->mo ? local_day_as(day, LOCAL_DIGITS, text) : day;
}

const char *local_amount(const char *amount, char text[LOCAL_SIZE])
{
	const char *point = strchr(amount, '.');
	struct tools *tools = get_tools();
	UErrorCode status = U_ZERO_ERROR;
	UChar wide[LOCAL_SIZE];
	int32_t len;

	if (!tools->language->mo || !text_is_digit(amount[*amount == '-']))
		return amount;
	if (!tools->number)
		tools->number =
			unum_open(UNUM_DECIMAL, NULL, 0, tools->language->code, NULL, &status);
	if (!tools->number)
		return amount;
	unum_setAttribute(tools->number, UNUM_FRACTION_DIGITS,
			  point ? MAX((int)strlen(point + 1), 2) : 0);
	len = unum_formatDecimal(tools->number, amount, -1, wide, LOCAL_SIZE, NULL, &status);
	return to_utf8(wide, len, status, text) ?: amount;
}

int local_compare(const char *one, const char *other)
{
	struct tools *tools = get_tools();
	UErrorCode status = U_ZERO_ERROR;

	if (!tools->collator)
		tools->collator = ucol_open(tools->language->code, &status);
	if (!tools->collator)
		return strcasecmp(one, other);
	return ucol_strcollUTF8(tools->collator, one, -1, other, -1, &status);
}
