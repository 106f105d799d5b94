// SPDX-License-Identifier: GPL-2.0-only
/* The assembler, built as the kernel builds it. */
#include <kunit/test.h>
#include <linux/input-event-codes.h>

#include "hidpos.h"
#include "keys.h"

#define M "9770862592005"
#define B "9780306406157"

struct bench {
	struct pubscan_stream stream;
	struct pubscan_keys keys;
	u64 now;
	/* Each scan as "code/addon " or "<raw> ". */
	char scans[256];
};

static void collect(void *data, struct pubscan_record *record, const u8 *raw)
{
	struct bench *bench = data;
	size_t len = strlen(bench->scans), room = sizeof(bench->scans) - len;

	if (record->code[0])
		snprintf(bench->scans + len, room, "%s/%s ", record->code, record->addon);
	else
		snprintf(bench->scans + len, room, "<%.*s> ", record->raw_len, raw);
}

static int bench_init(struct kunit *test)
{
	struct bench *bench = kunit_kzalloc(test, sizeof(*bench), GFP_KERNEL);
	struct pubscan_framing *framing;

	if (!bench)
		return -ENOMEM;
	framing = &bench->stream.framing;
	framing->idle_ms = 250;
	framing->addon_wait_ms = 80;
	for (int i = 0; i < 10; i++) {
		framing->keymap[KEY_1 + i][0] = "1234567890"[i];
		framing->keymap[KEY_1 + i][PUBSCAN_LEVEL_SHIFT] = "!@#$%^&*()"[i];
	}
	pubscan_stream_init(&bench->stream, framing, PUBSCAN_TRANSPORT_SERIAL, collect, bench);
	test->priv = bench;
	return 0;
}

static void send(struct bench *bench, const char *text, unsigned int then_ms)
{
	pubscan_stream_bytes(&bench->stream, text, strlen(text), bench->now);
	bench->now += then_ms * PUBSCAN_NS_PER_MS;
	pubscan_stream_advance(&bench->stream, bench->now);
}

static const struct row {
	const char *name, *first;
	unsigned int gap_ms;
	const char *second, *scans;
} rows[] = {
	{ "glued", M "51\r", 0, "", M "/51 " },
	{ "two AIM ids", "]E0" B "]E251299\r", 0, "", B "/51299 " },
	{ "second transmission", M "\r", 80, "51\r", M "/51 " },
	{ "second transmission too late", M "\r", 81, "51\r", M "/ <51> " },
	{ "read again", M "\r", 10, M "51\r", M "/51 " },
	{ "two copies", M "\r", 0, M "\r", M "/ " M "/ " },
	{ "pause inside a code", "9780306", 249, "406157\r", B "/ " },
	{ "silence ends a frame", "9780306", 250, "406157\r", "<9780306> <406157> " },
	{ "CR is data after STX", "\002a\rb\003", 0, "", "<a\rb> " },
	{ "library label", "31234000123503\r\n", 0, "", "<31234000123503> " },
};

static void row_name(const struct row *row, char *name)
{
	strscpy(name, row->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(row, rows, row_name);

static void frames_and_joins(struct kunit *test)
{
	const struct row *row = test->param_value;
	struct bench *bench = test->priv;

	send(bench, row->first, row->gap_ms);
	send(bench, row->second, 1000);
	KUNIT_EXPECT_STREQ(test, bench->scans, row->scans);
	KUNIT_EXPECT_EQ(test, pubscan_stream_deadline(&bench->stream), 0);
}

static void drops_are_counted(struct kunit *test)
{
	struct bench *bench = test->priv;

	for (int i = 0; i <= PUBSCAN_RAW_MAX; i++)
		send(bench, "x", 0);
	send(bench, "\r977", 0);
	pubscan_stream_error(&bench->stream, bench->now);
	send(bench, "862592005\r" M "51\r97", 0);
	pubscan_stream_cut(&bench->stream);
	KUNIT_EXPECT_STREQ(test, bench->scans, M "/51 ");
	KUNIT_EXPECT_EQ(test, bench->stream.counters.oversize, 1);
	KUNIT_EXPECT_EQ(test, bench->stream.counters.line_errors, 1);
	KUNIT_EXPECT_EQ(test, bench->stream.counters.fragments, 1);
}

static void report_key(struct bench *bench, u16 code, int value)
{
	pubscan_keys_event(&bench->keys, &bench->stream, EV_KEY, code, value, bench->now);
	pubscan_keys_event(&bench->keys, &bench->stream, EV_SYN, SYN_REPORT, 0, bench->now);
}

static void shifted_digits_need_no_layout(struct kunit *test)
{
	struct bench *bench = test->priv;

	report_key(bench, KEY_LEFTSHIFT, 1);
	for (const char *digit = M "51"; *digit; digit++) {
		u16 code = *digit == '0' ? KEY_0 : KEY_1 + *digit - '1';

		report_key(bench, code, 1);
		report_key(bench, code, 2);
		report_key(bench, code, 0);
	}
	report_key(bench, KEY_LEFTSHIFT, 0);
	report_key(bench, KEY_ENTER, 1);
	KUNIT_EXPECT_STREQ(test, bench->scans, M "/51 ");
}

static const u8 descriptor[] = {
	0x05, 0x8c, 0x85, 0x02, 0x75, 0x08, /* report 2, of bytes: */
	0x95, 0x01, 0x0b, 0x3b, 0x00, 0x01, 0x00, 0x81, 0x02, /* the length */
	0x95, 0x08, 0x09, 0xfe, 0x81, 0x02, /* eight of data */
	0x95, 0x01, 0x09, 0xff, 0x81, 0x02, /* continued */
	0x85, 0x04, 0x75, 0x01, 0x95, 0x08, /* report 4, of bits: */
	0x09, 0x00, 0x09, 0x86, 0x09, 0x00, 0x91, 0x02, /* the second is the good beep */
};

static void hidpos_follows_the_descriptor(struct kunit *test)
{
	struct bench *bench = test->priv;
	u8 trigger[PUBSCAN_TRIGGER_MAX];
	struct pubscan_hidpos pos;

	KUNIT_ASSERT_TRUE(test, pubscan_hidpos_parse(&pos, 0, descriptor, sizeof(descriptor)));
	pubscan_hidpos_report(&pos, &bench->stream, "\002\01097708625\001", 11, 0);
	pubscan_hidpos_report(&pos, &bench->stream, "\002\0079200551\000\000", 11, 0);
	KUNIT_EXPECT_STREQ(test, bench->scans, M "/51 ");

	KUNIT_ASSERT_EQ(test, pubscan_hidpos_trigger(&pos, PUBSCAN_TRIGGER_GOOD_BEEP, trigger), 2);
	KUNIT_EXPECT_EQ(test, trigger[0], 4);
	KUNIT_EXPECT_EQ(test, trigger[1], 0x02);
	KUNIT_EXPECT_EQ(test, pubscan_hidpos_trigger(&pos, PUBSCAN_TRIGGER_ERROR_BEEP, trigger), 0);
	KUNIT_EXPECT_FALSE(test, pubscan_hidpos_parse(&pos, 0, descriptor, sizeof(descriptor) - 1));
}

static struct kunit_case cases[] = { KUNIT_CASE_PARAM(frames_and_joins, row_gen_params),
				     KUNIT_CASE(drops_are_counted),
				     KUNIT_CASE(shifted_digits_need_no_layout),
				     KUNIT_CASE(hidpos_follows_the_descriptor),
				     {} };

static struct kunit_suite stream_suite = {
	.name = "pubscan-stream",
	.init = bench_init,
	.test_cases = cases,
};

kunit_test_suite(stream_suite);
