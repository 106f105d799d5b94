// SPDX-License-Identifier: MIT
/* Dates and add-ons there and back, against the C library's calendar and not our own. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include "host/settings/lists.h"

#include <cmocka.h>

#define DAY 86400L
#define FIRST_DAY 631152000L /* 1990-01-01 */
#define LAST_DAY 2871676800L /* 2060-12-31 */

static const char *const profiles[] = {
	"gs1", "ua", "cz", "vn", "vn-2000", "uk", "sk", "it", "us"
};

static const struct period {
	const char *name;
	int days, months;
} periods[] = {
	{ "daily", 1, 0 },    { "weekly", 7, 0 },      { "fortnightly", 14, 0 },
	{ "monthly", 0, 1 },  { "bimonthly", 0, 2 },   { "quarterly", 0, 3 },
	{ "seasonal", 0, 3 }, { "half-yearly", 0, 6 }, { "annual", 0, 12 },
};

struct trial {
	const char *profile;
	const struct period *period;
	struct pubscan_options *options;
	struct pubscan_event *event;
};

static bool is(const struct trial *trial, const char *period, const char *profiles_with_it)
{
	char word[16];

	snprintf(word, sizeof(word), " %s ", trial->profile);
	return strcmp(trial->period->name, period) == 0 &&
	       (!profiles_with_it || strstr(profiles_with_it, word));
}

/* The tables of the manual, written the other way round. False if no issue starts on @day. */
static bool addon_for(const struct trial *trial, const struct tm *day, char addon[40])
{
	/* By month: the part of the year that starts in it. */
	const char *parts = is(trial, "seasonal", " vn ")	     ? "..4..1..2..3" :
			    is(trial, "seasonal", NULL)		     ? "..1..2..3..4" :
			    is(trial, "half-yearly", " cz vn-2000 ") ? "1.....2....." :
			    is(trial, "half-yearly", " vn ")	     ? "4....12....3" :
			    is(trial, "half-yearly", NULL)	     ? "1....23....4" :
			    is(trial, "quarterly", " vn-2000 us ")   ? "1..2..3..4.." :
			    is(trial, "annual", NULL)		     ? "5..........." :
								       NULL;

	if (is(trial, "daily", " cz "))
		return sprintf(addon, "%02d%03d", day->tm_year % 100, day->tm_yday + 1);
	if (is(trial, "daily", " it "))
		return sprintf(addon, "%d%02d%02d", day->tm_year % 10, day->tm_mon + 1,
			       day->tm_mday);
	if (trial->period->days)
		return strftime(addon, 8, "%V", day) &&
		       (trial->period->days == 1 || day->tm_wday == 1);
	if (!parts)
		return strftime(addon, 8, "%m", day) && day->tm_mday == 1;
	sprintf(addon, "%d%c", is(trial, "quarterly", " us ") ? 0 : day->tm_year % 10,
		parts[day->tm_mon]);
	return day->tm_mday == 1 && addon[1] != '.';
}

static const char *format_day(time_t time, char text[16])
{
	struct tm day;

	strftime(text, 16, "%F", gmtime_r(&time, &day));
	return text;
}

static void decode_on(struct trial *trial, time_t time, const char *code)
{
	char on[16];

	assert_int_equal(pubscan_options_set(trial->options, "on", format_day(time, on)), 0);
	assert_int_equal(pubscan_decode(trial->options, code, strlen(code), trial->event), 0);
	if (!pubscan_event_string(trial->event, "issue_start"))
		fail_msg("%s %s: %s on %s has no date", trial->profile, trial->period->name, code,
			 on);
}

/* A daily's two digits need the weekday from somewhere. */
static void set_weekday(struct trial *trial, const struct tm *day)
{
	char weekday[4];

	strftime(weekday, sizeof(weekday), "%u", day);
	assert_int_equal(pubscan_options_set(trial->options, "weekday", weekday), 0);
}

static void check_first_day(struct trial *trial, time_t time)
{
	char addon[40], code[64], text[16];
	struct tm day;

	if (!addon_for(trial, gmtime_r(&time, &day), addon))
		return;
	set_weekday(trial, &day);
	snprintf(code, sizeof(code), "9770862592005+%s", addon);
	decode_on(trial, time, code);
	assert_string_equal(pubscan_event_string(trial->event, "issue_start"),
			    format_day(time, text));
	day.tm_mon += trial->period->months;
	day.tm_mday += trial->period->days - 1;
	assert_string_equal(pubscan_event_string(trial->event, "issue_end"),
			    format_day(timegm(&day), text));
	assert_string_equal(pubscan_event_string(trial->event, "sale_status"), "on-sale");
}

static void check_round_trip(struct trial *trial, time_t time)
{
	char date[16], code[64];
	struct tm day;

	set_weekday(trial, gmtime_r(&time, &day));
	assert_int_equal(pubscan_encode(trial->options, "0862-5921", format_day(time, date), NULL,
					trial->event),
			 0);
	assert_string_equal(pubscan_event_string(trial->event, "kind"), "serial");
	snprintf(code, sizeof(code), "%s+%s", pubscan_event_string(trial->event, "gtin"),
		 pubscan_event_string(trial->event, "addon"));
	decode_on(trial, time, code);
	assert_true(strcmp(pubscan_event_string(trial->event, "issue_start"), date) <= 0);
	assert_true(strcmp(pubscan_event_string(trial->event, "issue_end"), date) >= 0);
}

/* Goes through the years in steps of 1 to @stride days. */
static void for_each_day(void (*check)(struct trial *trial, time_t time), int stride)
{
	struct trial trial;
	unsigned int seed = 1;

	assert_int_equal(pubscan_options_new(&trial.options), 0);
	assert_int_equal(pubscan_event_new(&trial.event), 0);
	for (size_t i = 0; i < ARRAY_SIZE(profiles) * ARRAY_SIZE(periods); i++) {
		trial.profile = profiles[i / ARRAY_SIZE(periods)];
		trial.period = &periods[i % ARRAY_SIZE(periods)];
		assert_int_equal(pubscan_options_set(trial.options, "profile", trial.profile), 0);
		assert_int_equal(
			pubscan_options_set(trial.options, "periodicity", trial.period->name), 0);
		for (time_t time = FIRST_DAY; time <= LAST_DAY;
		     time += DAY * (1 + rand_r(&seed) % stride))
			check(&trial, time);
	}
	pubscan_event_free(trial.event);
	pubscan_options_free(trial.options);
}

static void every_issue_is_its_own_on_its_first_day(void **state)
{
	(void)state;
	for_each_day(check_first_day, 1);
}

static void decoding_an_encoded_date_gives_a_period_around_it(void **state)
{
	(void)state;
	for_each_day(check_round_trip, 20);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_issue_is_its_own_on_its_first_day),
		cmocka_unit_test(decoding_an_encoded_date_gives_a_period_around_it),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
