// SPDX-License-Identifier: GPL-2.0-only
/* A source with its queue and its real timer, fed by hand. */
#include <kunit/test.h>
#include <linux/module.h>
#include <linux/poll.h>

#include "source.h"

#define SCAN "977086259200526352\r"

static int attach_nothing(struct pubscan_source *source, void *target)
{
	return 0;
}

static const struct pubscan_front front = { .attach = attach_nothing };
static const struct pubscan_attach request = {
	.transport = PUBSCAN_TRANSPORT_SERIAL,
	.flags = PUBSCAN_ATTACH_KEEP,
};

static int source_init(struct kunit *test)
{
	struct pubscan_source *source = pubscan_source_create();

	test->priv = source;
	if (!source)
		return -ENOMEM;
	source->stream.framing.idle_ms = 250;
	source->stream.framing.addon_wait_ms = 10;
	return pubscan_source_attach(source, &front, &request, NULL);
}

static void source_exit(struct kunit *test)
{
	if (test->priv)
		pubscan_source_put(test->priv);
}

static void send(struct pubscan_source *source, const char *text)
{
	unsigned long flags;
	u64 now = pubscan_source_enter(source, &flags);

	pubscan_stream_bytes(&source->stream, text, strlen(text), now);
	pubscan_source_leave(source, flags);
}

static ssize_t read_into(struct pubscan_source *source, void *buffer, size_t size)
{
	struct kvec kvec = { buffer, size };
	struct iov_iter to;

	iov_iter_kvec(&to, READ, &kvec, 1, size);
	return pubscan_queue_read(&source->queue, &to, true);
}

/* The next record, which must hold 17 to 24 bytes. */
static struct pubscan_record *read_one(struct kunit *test, u64 *buffer)
{
	KUNIT_ASSERT_EQ(test, read_into(test->priv, buffer, PUBSCAN_RECORD_SIZE(24)),
			(ssize_t)PUBSCAN_RECORD_SIZE(24));
	return (struct pubscan_record *)buffer;
}

static void records_stay_until_acknowledged(struct kunit *test)
{
	struct pubscan_source *source = test->priv;
	u64 buffer[16], first, second;

	send(source, SCAN SCAN);
	KUNIT_EXPECT_EQ(test, read_into(source, buffer, sizeof(struct pubscan_record)), -EINVAL);
	first = read_one(test, buffer)->seq;
	second = read_one(test, buffer)->seq;
	KUNIT_EXPECT_GT(test, second, first);
	KUNIT_EXPECT_EQ(test, read_into(source, buffer, sizeof(buffer)), 0);

	pubscan_queue_ack(&source->queue, first);
	pubscan_queue_rewind(&source->queue);
	KUNIT_EXPECT_EQ(test, pubscan_queue_count(&source->queue), 1);
	KUNIT_EXPECT_EQ(test, read_one(test, buffer)->seq, second);
}

static void acknowledging_skips_unread_records(struct kunit *test)
{
	struct pubscan_source *source = test->priv;

	send(source, SCAN SCAN);
	pubscan_queue_ack(&source->queue, U64_MAX);
	KUNIT_EXPECT_FALSE(test, pubscan_queue_has_unread(&source->queue));
	KUNIT_EXPECT_EQ(test, pubscan_queue_count(&source->queue), 0);
}

static void records_wrap_around_whole(struct kunit *test)
{
	struct pubscan_source *source = test->priv;
	u64 buffer[16];

	/* Each start puts the end of the ring, and of the 32-bit positions, in another field. */
	for (u32 start = -(u32)PUBSCAN_RECORD_SIZE(24); start; start += 8) {
		struct pubscan_record *record;

		source->queue.tail = start;
		source->queue.cursor = start;
		source->queue.head = start;
		send(source, SCAN);
		record = read_one(test, buffer);
		KUNIT_EXPECT_STREQ(test, record->addon, "26352");
		KUNIT_EXPECT_EQ(test, memcmp(record->raw, "977086259200526352\0\0\0\0\0", 24), 0);
	}
}

static void a_full_queue_counts_what_it_loses(struct kunit *test)
{
	struct pubscan_source *source = test->priv;
	struct pubscan_status status;
	u64 buffer[16];

	for (int i = 0; i < 4000; i++)
		send(source, SCAN);
	KUNIT_EXPECT_TRUE(test, !!(pubscan_source_poll(source) & EPOLLPRI));
	pubscan_source_status(source, &status);
	KUNIT_EXPECT_FALSE(test, !!(pubscan_source_poll(source) & EPOLLPRI));
	KUNIT_EXPECT_GE(test, status.queued, 1000);
	KUNIT_EXPECT_EQ(test, status.queued + status.counters.lost, 4000);

	pubscan_queue_ack(&source->queue, U64_MAX);
	send(source, SCAN);
	KUNIT_EXPECT_EQ(test, read_one(test, buffer)->lost, status.counters.lost);
}

static void the_timer_releases_a_bare_code(struct kunit *test)
{
	struct pubscan_source *source = test->priv;

	send(source, "9770862592005\r");
	wait_event_interruptible_timeout(source->wait, pubscan_source_poll(source), 30 * HZ);
	KUNIT_EXPECT_EQ(test, pubscan_queue_count(&source->queue), 1);
}

static void a_hang_up_keeps_whole_scans(struct kunit *test)
{
	struct pubscan_source *source = test->priv;
	struct pubscan_status status;

	send(source, SCAN "97708");
	pubscan_source_hang_up(source);
	pubscan_source_status(source, &status);
	KUNIT_EXPECT_EQ(test, status.state, PUBSCAN_STATE_ATTACHED | PUBSCAN_STATE_GONE);
	KUNIT_EXPECT_EQ(test, status.queued, 1);
	KUNIT_EXPECT_EQ(test, status.counters.fragments, 1);
	KUNIT_EXPECT_EQ(test, pubscan_source_attach(source, &front, &request, NULL), -EBUSY);
}

static struct kunit_case cases[] = { KUNIT_CASE(records_stay_until_acknowledged),
				     KUNIT_CASE(acknowledging_skips_unread_records),
				     KUNIT_CASE(records_wrap_around_whole),
				     KUNIT_CASE(a_full_queue_counts_what_it_loses),
				     KUNIT_CASE(the_timer_releases_a_bare_code),
				     KUNIT_CASE(a_hang_up_keeps_whole_scans),
				     {} };

static struct kunit_suite source_suite = {
	.name = "pubscan-source",
	.init = source_init,
	.exit = source_exit,
	.test_cases = cases,
};

kunit_test_suite(source_suite);

MODULE_DESCRIPTION("KUnit suites for pubscan");
MODULE_LICENSE("GPL");
