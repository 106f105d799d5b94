// SPDX-License-Identifier: MIT
#include "date_text.h"

#include "calendar.h"
#include "text.h"
#include "words.h"

const char date_text_expected[] = "a day from the year 1900 on, as YYYY-MM-DD or D.M.YYYY";
const char date_text_orders_expected[] = "day-first or month-first";
const char date_text_weekdays_expected[] = "1 (Monday) to 7 (Sunday), or the day's name";

static const char *const english_weekdays[] = { "mondays", "tuesdays",	"wednesdays", "thursdays",
						"fridays", "saturdays", "sundays" };

static const char *const weekdays[] = {
	"pondělí|pondelok|понеділок|thứ hai|thứ 2|Montag|lunedì|poniedziałek",
	"úterý|utorok|вівторок|thứ ba|thứ 3|Dienstag|martedì|wtorek",
	"středa|середа|thứ tư|thứ 4|Mittwoch|mercoledì|środa",
	"čtvrtek|štvrtok|четвер|thứ năm|thứ 5|Donnerstag|giovedì|czwartek",
	"pátek|piatok|п'ятниця|thứ sáu|thứ 6|Freitag|venerdì|piątek",
	"sobota|субота|thứ bảy|thứ 7|Samstag|Sonnabend|sabato",
	"neděle|nedeľa|неділя|chủ nhật|Sonntag|domenica|niedziela",
};

/* In the form that a date has them. */
static const char *const months[] = {
	"jan|january|ledna|januára|січня|Januar|gen|gennaio|stycznia",
	"feb|february|února|februára|лютого|Februar|febbraio|lutego",
	"mar|march|března|marca|березня|März|Mrz|marzo",
	"apr|april|dubna|apríla|квітня|aprile|kwietnia",
	"may|května|mája|травня|Mai|mag|maggio",
	"jun|june|června|júna|червня|Juni|giu|giugno|czerwca",
	"jul|july|července|júla|липня|Juli|lug|luglio|lipca",
	"aug|august|srpna|augusta|серпня|ago|agosto|sierpnia",
	"sep|sept|september|září|septembra|вересня|set|settembre|września",
	"oct|october|října|októbra|жовтня|Okt|Oktober|ott|ottobre|października",
	"nov|november|listopadu|novembra|листопада|novembre|listopada",
	"dec|december|prosince|decembra|грудня|Dez|Dezember|dic|dicembre|grudnia",
};

/**
 * struct date_parts - a date, taken apart
 * @month: if it has a name; there are then two numbers, and else three
 * @mark: what follows the first number
 */
struct date_parts {
	int number[3];
	size_t width[3];
	int count;
	int month;
	char mark;
};

static int find_name(const char *key, const char *const *names, int count)
{
	for (int i = 0; i < count; i++)
		if (words_find(key, names[i]))
			return i + 1;
	return 0;
}

static int find_weekday(const char *key)
{
	/* Two letters are not enough: "so" is Sunday in German and Saturday in Czech. */
	for (int i = 0; i < 7 && strlen(key) >= 3; i++)
		if (text_starts(english_weekdays[i], key))
			return i + 1;
	return find_name(key, weekdays, 7);
}

int date_text_weekday(const char *text)
{
	char key[WORDS_KEY_SIZE];
	int weekday;

	if (text_integer(text, 1, 7, &weekday))
		return weekday;
	return words_key(text, strlen(text), key) ? find_weekday(key) : 0;
}

static bool take_word(const char *text, size_t len, struct date_parts *parts)
{
	char key[WORDS_KEY_SIZE];
	int month;

	/* A dash or a space from outside ASCII. */
	if (!words_key(text, len, key))
		return !*key;
	month = find_name(key, months, 12);
	if (month && !parts->month) {
		parts->month = month;
		return true;
	}
	/* In "9 tháng 11 năm 2026" the day is first, as it is between points. */
	if (parts->count == 1 && words_find(key, "tháng")) {
		parts->mark = '.';
		return true;
	}
	return parts->count ? words_find(key, "st|nd|rd|th|of|năm") : find_weekday(key);
}

/* Returns what follows the date, or NULL if @text starts with none. */
static const char *take_apart(const char *text, struct date_parts *parts)
{
	while (parts->count + !!parts->month < 3) {
		size_t len;

		text += strspn(text, " .,/-");
		len = strspn(text, "0123456789");
		if (len == 8 && !parts->count && !parts->month) {
			*parts = (struct date_parts){ { (int)text_number(text, 4),
							(int)text_number(text + 4, 2),
							(int)text_number(text + 6, 2) },
						      { 4, 2, 2 },
						      3,
						      0,
						      '-' };
		} else if (len && len <= 4) {
			parts->mark = parts->count ? parts->mark : text[len];
			parts->width[parts->count] = len;
			parts->number[parts->count++] = (int)text_number(text, len);
		} else {
			len = strcspn(text, " .,/-0123456789");
			if (!len || !take_word(text, len, parts))
				return NULL;
		}
		text += len;
	}
	return text;
}

static bool is_time_or_nothing(const char *text)
{
	size_t hours;

	text += strspn(text, " .,T");
	hours = strspn(text, "0123456789");
	return !*text || (hours && hours <= 2 && (text[hours] == ':' || text[hours] == '.'));
}

struct date_reading date_text_read(const char *text)
{
	struct date_parts parts = { 0 };
	const char *rest = take_apart(text, &parts);
	const int *number = parts.number;
	int year, day_first, month_first;

	if (!rest || !is_time_or_nothing(rest))
		return (struct date_reading){ 0 };
	if (parts.width[0] == 4) {
		day_first = calendar_checked_day(number[0], parts.month ?: number[1],
						 number[parts.count - 1]);
		return (struct date_reading){ day_first, day_first, 0 };
	}
	year = number[parts.count - 1];
	/* In 26-12-18 the year can be at either end. */
	if (parts.width[parts.count - 1] == 2 && (parts.month || parts.mark != '-'))
		year += year < 70 ? 2000 : 1900;
	day_first = calendar_checked_day(year, parts.month ?: number[1], number[0]);
	/* Nobody puts the month first between points. */
	if (parts.month || parts.mark == '.')
		return (struct date_reading){ day_first, day_first, 0 };
	month_first = calendar_checked_day(year, number[0], number[1]);
	if (!day_first == !month_first)
		return (struct date_reading){ day_first, month_first, 0 };
	return (struct date_reading){ day_first ?: month_first, day_first ?: month_first,
				      day_first ? DATE_DAY_FIRST : DATE_MONTH_FIRST };
}

int date_text_in_order(struct date_reading reading, unsigned int order)
{
	if (!order && reading.day_first != reading.month_first)
		return 0;
	return order == DATE_MONTH_FIRST ? reading.month_first : reading.day_first;
}

int date_text_day(const char *text)
{
	return date_text_in_order(date_text_read(text), 0);
}

bool date_text_next(const char **text, struct date_reading *reading)
{
	for (const char *at = *text; *at; at++) {
		struct date_parts parts = { 0 };
		char date[64];
		const char *end;

		if (at > *text && !strchr(" \t\n:_(-", at[-1]))
			continue;
		/* Cut off where no date goes on. */
		text_copy(date, at, strnlen(at, sizeof(date) - 1));
		date[strcspn(date, "\t\n_)")] = '\0';
		end = take_apart(date, &parts);
		/* Three numbers with only spaces between them are too often something else. */
		if (!end || (!parts.month && parts.mark == ' ') || strspn(date, " .,/-") ||
		    (parts.width[0] != 4 && parts.width[parts.count - 1] != 4 && parts.month))
			continue;
		date[end - date] = '\0';
		*reading = date_text_read(date);
		if (reading->day_first) {
			*text = at + (end - date);
			return true;
		}
	}
	return false;
}

bool date_text_has_date(const char *text)
{
	return date_text_next(&text, &(struct date_reading){ 0 });
}

unsigned int date_text_order(const char *text)
{
	if (strcasecmp(text, "day-first") == 0)
		return DATE_DAY_FIRST;
	return strcasecmp(text, "month-first") == 0 ? DATE_MONTH_FIRST : 0;
}
