// SPDX-License-Identifier: MIT
/* What is short of a delivery, with no database. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include "desk/rules/share_in.h"
#include "host/common/util.h"

#include <cmocka.h>

static void test_each_rule(void **state)
{
	/* 30 were invoiced at first. */
	static const struct {
		const char *name;
		int delivered, taken_off, came, claimed, came_then, shortfall, returnable;
	} rows[] = {
		{ "short", 30, 0, 27, 0, 0, 3, 30 },
		{ "claimed", 30, 0, 27, 3, 27, 0, 27 },
		{ "credited", 27, 3, 27, 3, 27, 0, 27 },
		{ "corrected", 27, 0, 27, 3, 27, 0, 27 },
		{ "one came late", 27, 3, 28, 3, 27, -1, 28 },
		{ "miscounted", 30, 0, 26, 3, 27, 1, 27 },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct balance balance = share_in_balance(
			&(struct consignment){ .delivered = rows[i].delivered,
					       .arrival = { .taken_off = rows[i].taken_off,
							    .copies = rows[i].came,
							    .claimed = rows[i].claimed,
							    .copies_then = rows[i].came_then,
							    .delivered_then = 30 } });

		if (balance.shortfall != rows[i].shortfall ||
		    balance.delivered != rows[i].returnable)
			fail_msg("%s: %d %d", rows[i].name, (int)balance.shortfall,
				 (int)balance.delivered);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(test_each_rule) };

	return cmocka_run_group_tests(tests, NULL, NULL);
}
