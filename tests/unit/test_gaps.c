// SPDX-License-Identifier: MIT
/* Which issues a library is waiting for, with no database. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include "desk/rules/gaps.h"
#include "host/common/util.h"

#include <cmocka.h>

#define MOST 6
/* Days are counted from a Monday. */
#define MONDAY 739621

struct row {
	const char *name;
	/* How long an issue lasts, or 0 for a running number. */
	int lasts;
	/* Each is its first day or its number, and the day on which it came. */
	int came[MOST][2];
	int horizon;
	const char *gaps;
};

static int write_down(void *text, const struct gap *gap)
{
	sprintf(strchr(text, '\0'), "%s%d by %d", *(char *)text ? ", " : "",
		gap->start ? gap->start - MONDAY : gap->number, gap->overdue - MONDAY);
	return 0;
}

static void check_row(const struct row *row)
{
	struct holding holdings[MOST];
	char text[256] = "";
	size_t count = 0;

	for (; count < MOST && row->came[count][0]; count++) {
		int issue = row->came[count][0];
		struct holding *each = &holdings[count];

		*each = (struct holding){ .day = MONDAY + row->came[count][1], .number_max = 99 };
		each->issue.start = row->lasts ? MONDAY + issue : 0;
		each->issue.end = row->lasts ? MONDAY + issue + row->lasts - 1 : 0;
		each->issue.number = row->lasts ? 0 : issue;
	}
	assert_int_equal(gaps_find(holdings, count, MONDAY + row->horizon, write_down, text), 0);
	if (strcmp(text, row->gaps) != 0)
		fail_msg("%s: %s", row->name, text);
}

static void test_each_rule(void **state)
{
	static const struct row rows[] = {
		{ "a week is lost", 7, { { 7, 7 }, { 21, 21 } }, 27, "14 by 21" },
		{ "the next week", 7, { { 7, 7 } }, 14, "14 by 21" },
		{ "a second copy", 7, { { 7, 7 }, { 7, 9 } }, 13, "" },
		{ "an older issue comes afterwards", 7, { { 28, 28 }, { 7, 30 } }, 34, "" },
		{ "a slow post", 7, { { 7, 10 }, { 14, 17 }, { 21, 24 } }, 28, "28 by 38" },
		{ "a daily's own weekdays", 1, { { 7, 7 }, { 9, 9 }, { 16, 16 } }, 20, "14 by 17" },
		{ "a number is lost", 0, { { 35, 1 }, { 38, 50 } }, 99, "36 by 50, 37 by 50" },
		{ "no number is promised", 0, { { 35, 1 } }, 999, "" },
		{ "after 99 comes 1", 0, { { 98, 1 }, { 2, 30 } }, 99, "99 by 30, 1 by 30" },
		{ "a new volume", 0, { { 11, 1 }, { 12, 30 }, { 1, 60 } }, 99, "" },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		check_row(&rows[i]);
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(test_each_rule) };

	return cmocka_run_group_tests(tests, NULL, NULL);
}
