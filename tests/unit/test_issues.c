// SPDX-License-Identifier: MIT
/* Telling which rows with one barcode are of one issue. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include "core/deliveries/doubts.h"
#include "core/deliveries/issues.h"
#include "host/common/util.h"

#include <cmocka.h>

#define MOST 4

#define COMES(day, recalled)                                                        \
	{                                                                           \
		.since = (day), .on_sale = (day), .recall = (recalled), .copies = 5 \
	}
#define RECALL(day)                                                                 \
	{                                                                           \
		.since = (day), .recall = (day), .copies = -1, .flags = ROW_RECALLS \
	}
#define CREDIT(day)                                                                   \
	{                                                                             \
		.since = (day), .on_sale = (day), .copies = 1, .flags = ROW_TAKES_OFF \
	}

/* @issues has each row's issue by its day, and a ? if that is in doubt. */
struct row {
	const char *name;
	int addon;
	struct delivery rows[MOST];
	const char *issues;
};

static void check_row(struct row row)
{
	struct pubscan_deliveries *deliveries = deliveries_new();
	char text[64] = "";
	size_t count = 0;

	for (; count < MOST && row.rows[count].since; count++)
		row.rows[count].addon = row.addon;
	issues_tell_apart(deliveries, row.rows, count);
	pubscan_deliveries_free(deliveries);
	for (size_t i = 0; i < count; i++)
		sprintf(strchr(text, '\0'), "%s%d%s", i ? " " : "", row.rows[i].since,
			row.rows[i].doubts & DOUBT_ISSUE ? "?" : "");
	if (strcmp(text, row.issues) != 0)
		fail_msg("%s: %s", row.name, text);
}

static void test_each_rule(void **state)
{
	static const struct row rows[] = {
		{ "a top-up", 50, { COMES(7, 14), COMES(9, 14) }, "7 7" },
		{ "a top-up and a recall", 50, { COMES(7, 0), COMES(9, 0), RECALL(14) }, "7 7 7" },
		{ "a top-up on the recall's day", 50, { COMES(7, 14), COMES(14, 0) }, "7 7" },
		{ "issued again", 50, { COMES(7, 14), COMES(40, 47) }, "7 40" },
		{ "next year's", 50, { COMES(7, 0), COMES(371, 0) }, "7 371" },
		{ "a daily", 50, { COMES(7, 8), COMES(8, 9) }, "7 8" },
		{ "a late credit note", 50, { COMES(7, 14), CREDIT(20) }, "7 7" },
		{ "no add-on", DELIVERY_NONE, { COMES(7, 14), COMES(14, 21) }, "7 14" },
		{ "recalled after the next has come",
		  DELIVERY_NONE,
		  { COMES(7, 0), COMES(14, 0), RECALL(15) },
		  "7 14 7" },
		{ "a credit note of either",
		  DELIVERY_NONE,
		  { COMES(7, 14), COMES(14, 21), CREDIT(16) },
		  "7 14 14?" },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		check_row(rows[i]);
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(test_each_rule) };

	return cmocka_run_group_tests(tests, NULL, NULL);
}
