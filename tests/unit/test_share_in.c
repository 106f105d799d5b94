// SPDX-License-Identifier: MIT
/* A delivery line: what it is short of, its last check, and which row continues it. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include "desk/rules/continuing.h"
#include "desk/rules/last_check.h"
#include "desk/rules/share_in.h"
#include "host/common/util.h"

#include <cmocka.h>

static void test_each_balance(void **state)
{
	/* 30 were invoiced at first. */
	static const struct {
		const char *name;
		int invoiced, credited, came, claimed, came_then, shortfall, returnable;
	} rows[] = {
		{ "short", 30, 0, 27, 0, 0, 3, 30 },
		{ "claimed", 30, 0, 27, 3, 27, 0, 27 },
		{ "credited", 30, 3, 27, 3, 27, 0, 27 },
		{ "credited unasked", 30, 3, 27, 0, 0, 0, 27 },
		{ "corrected", 27, 0, 27, 3, 27, 0, 27 },
		{ "one came late", 30, 3, 28, 3, 27, -1, 28 },
		{ "miscounted", 30, 0, 26, 3, 27, 1, 27 },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct balance balance = share_in_balance(
			&(struct arrival){ .invoiced = rows[i].invoiced,
					   .credited = rows[i].credited,
					   .copies = rows[i].came,
					   .claimed = rows[i].claimed,
					   .copies_then = rows[i].came_then,
					   .invoiced_then = rows[i].claimed ? 30 : 0 });

		if (balance.shortfall != rows[i].shortfall ||
		    balance.delivered != rows[i].returnable)
			fail_msg("%s: %d %d", rows[i].name, (int)balance.shortfall,
				 (int)balance.delivered);
	}
}

static void test_each_last_check(void **state)
{
	static const struct {
		const char *name;
		struct line_sums lines[2];
		int taken_off, excess;
	} rows[] = {
		{ "all is asked for", { { 12, 10, 2, 2, 12, 0 } }, 0, 0 },
		{ "returned and claimed", { { 12, 12, 2, 2, 12, 0 } }, 0, 2 },
		{ "a corrected note answers", { { 10, 10, 2, 2, 12, 0 } }, 0, 0 },
		{ "a credit note answers", { { 12, 10, 2, 2, 12, 0 } }, 2, 0 },
		{ "a credit note came first", { { 12, 9, 2, 2, 10, 2 } }, 2, 1 },
		{ "a top-up has gone", { { 12, .returned = 12 }, { 0, .returned = 3 } }, 0, 3 },
		{ "no count", { { -1, .returned = 99 } }, 0, 0 },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		if (last_check_excess(rows[i].lines, 2, rows[i].taken_off) != rows[i].excess)
			fail_msg("%s", rows[i].name);
}

static void test_which_row_continues_a_line_that_has_gone(void **state)
{
	static const struct delivery_record gone = { .gtin = 1,
						     .copies = 12,
						     .supplier = "A",
						     .note = "a",
						     .day = 100,
						     .recall = 107,
						     .until = 114 };
	static const struct {
		const char *name, *supplier, *note;
		int gtin, copies, day, recall, today;
		enum likeness likeness;
	} rows[] = {
		{ "in another file", "A", "b", 1, 12, 100, 107, 100, SAME_ROW },
		{ "another count", "A", "b", 1, 10, 100, 107, 100, RECOUNTED },
		{ "another name", "B", "b", 1, 12, 100, 107, 100, RENAMED },
		{ "another variant", "A", "b", 2, 12, 100, 107, 100, OTHER_VARIANT },
		{ "another day", "A", "a", 1, 10, 102, 107, 100, DAY_MOVED },
		{ "or a top-up", "A", "b", 1, 3, 102, 0, 100, MAY_BE_LINE },
		{ "or the next issue", "A", "b", 1, 12, 107, 114, 107, MAY_BE_ISSUE },
		{ "put away", "A", "b", 1, 12, 114, 121, 115, UNLIKE },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct delivery_record row = { .gtin = rows[i].gtin,
					       .copies = rows[i].copies,
					       .supplier = rows[i].supplier,
					       .note = rows[i].note,
					       .day = rows[i].day,
					       .recall = rows[i].recall };

		if (continuing_compare(&row, &gone, true, rows[i].today) != rows[i].likeness)
			fail_msg("%s", rows[i].name);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_each_balance),
		cmocka_unit_test(test_each_last_check),
		cmocka_unit_test(test_which_row_continues_a_line_that_has_gone),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
