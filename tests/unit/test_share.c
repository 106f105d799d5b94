// SPDX-License-Identifier: MIT
/* Sharing copies out among deliveries, with no database. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include "desk/rules/share.h"
#include "desk/rules/status.h"
#include "host/common/util.h"

#include <cmocka.h>

#define MOST 6

/* On sale for a week from @day, and then due for ten days. */
#define WEEK(name, day, copies)                                                                \
	{                                                                                      \
		.supplier = (name), .issue = (day), .first_day = (day), .off_sale = (day) + 7, \
		.due_from = (day) + 7, .deadline = (day) + 17, .delivered = (copies)           \
	}

struct outcome {
	char text[256];
	int64_t taken[MOST];
};

static void write_down(void *data, size_t scan, size_t consignment, const char *status,
		       int64_t copies)
{
	struct outcome *outcome = data;
	size_t len = strlen(outcome->text);

	snprintf(outcome->text + len, sizeof(outcome->text) - len, "%s%d %s to %zu",
		 len ? ", " : "", (int)copies, status, consignment);
	outcome->taken[scan] += copies;
}

static void test_each_rule(void **state)
{
	static const struct row {
		const char *name;
		struct consignment consignments[2];
		struct sent_copies sent;
		struct scanned_copies scan;
		const char *expected;
	} rows[] = {
		{ "two suppliers",
		  { WEEK("A", 100, 4), WEEK("B", 100, 6) },
		  .scan = { 107, 100, .copies = 11 },
		  "4 due to 0, 6 due to 1, 1 excess to 1" },
		{ "the rest is of the issue on sale",
		  { WEEK("A", 100, 4), WEEK("A", 107, 6) },
		  .scan = { 107, 107, .copies = 5 },
		  "4 due to 0, 1 on-sale to 1" },
		{ "an issue that was counted last week comes last",
		  { WEEK("A", 100, 4), WEEK("A", 107, 6) },
		  { "A", 107, 106, 1, .has_successor = true },
		  { 114, 107, .copies = 10 },
		  "6 due to 1, 3 due to 0, 1 excess to 1" },
		{ "a pick holds",
		  { WEEK("A", 100, 4), WEEK("A", 107, 6) },
		  .scan = { 114, 107, .picked = 108, .copies = 7 },
		  "6 due to 1, 1 excess to 1" },
		{ "a renamed supplier",
		  { WEEK("A", 100, 4), WEEK("C", 100, 6) },
		  { "B", 107, 106, .copies = 6 },
		  { 108, 100, .copies = 5 },
		  "4 due to 1, 1 excess to 1" },
		{ "shelved copies use no room",
		  { WEEK("A", 100, 4), WEEK("A", 200, 6) },
		  .scan = { 107, 100, .copies = 7, .shelved = 3 },
		  "4 due to 0, 3 on-sale to 0" },
		{ "agreed copies need room",
		  { WEEK("A", 100, 4), WEEK("A", 200, 6) },
		  .scan = { 150, 100, .copies = 5, .agreed = true },
		  "4 due to 0, 1 excess to 0" },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct outcome outcome = { 0 };
		struct row row = rows[i];

		share_out(&(struct sharing){ row.consignments, 2, &row.sent, !!row.sent.supplier,
					     &row.scan, 1, true, write_down, .data = &outcome });
		if (strcmp(outcome.text, row.expected) != 0)
			fail_msg("%s: %s", row.name, outcome.text);
	}
}

static int draw(unsigned int *seed, int below)
{
	*seed = *seed * 1103515245 + 12345;
	return (int)(*seed >> 16) % below;
}

static void test_each_copy_is_given_once_and_no_delivery_is_overdrawn(void **state)
{
	(void)state;
	for (unsigned int round = 0, seed = 1; round < 20000; round++) {
		struct consignment all[MOST];
		struct sent_copies sent[MOST];
		struct scanned_copies scans[MOST];
		struct outcome outcome = { 0 };

		for (int i = 0, start = 100, day = 95; i < MOST; i++) {
			start += draw(&seed, 2) * draw(&seed, 15);
			day += draw(&seed, 12);
			all[i] = (struct consignment)WEEK(i % 2 ? "A" : "B", start, draw(&seed, 9));
			sent[i] = (struct sent_copies){ "A", day, draw(&seed, 2) * (day - 3),
							draw(&seed, 4),
							.has_successor = draw(&seed, 2) };
			scans[i] =
				(struct scanned_copies){ day,
							 start,
							 draw(&seed, 3) ? 0 : day - draw(&seed, 20),
							 .copies = 3 + draw(&seed, 9),
							 .shelved = draw(&seed, 4),
							 .agreed = !draw(&seed, 4) };
		}
		share_out(&(struct sharing){ all, MOST, sent, MOST, scans, MOST, true, write_down,
					     .data = &outcome });
		for (int i = 0; i < MOST; i++) {
			assert_int_equal(outcome.taken[i], scans[i].copies);
			assert_true(!all[i].due || all[i].sent + all[i].due <= all[i].delivered);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_each_rule),
		cmocka_unit_test(test_each_copy_is_given_once_and_no_delivery_is_overdrawn),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
