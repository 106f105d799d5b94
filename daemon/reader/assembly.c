// SPDX-License-Identifier: MIT
#include "assembly.h"

#include <errno.h>
#include <poll.h>

#include "host/device/port.h"

/* So that a scanner that never stops does not keep the caller. */
#define READS_MAX 64
/* One read may end the longest frame, and then make a record of every second byte. */
#define ROOM_FOR_A_READ (PUBSCAN_RECORD_MAX + (JOURNAL_BYTES_MAX / 2 + 2) * PUBSCAN_RECORD_SIZE(1))
/* Input that was in hand at more crashes than this may be their cause. */
#define REDOS_MAX 3

static void queue_scan(void *data, struct pubscan_record *record, const u8 *raw)
{
	struct journal *journal = data;
	struct assembly *assembly = journal->assembly;

	record->seq = ++assembly->last_seq;
	record->time_ns += clock_ns(CLOCK_REALTIME) - clock_ns(CLOCK_MONOTONIC);
	record->lost = assembly->lost;
	if (record_ring_write(&assembly->ring, &journal->ring_end, record, raw)) {
		assembly->lost = 0;
	} else {
		assembly->lost++;
		assembly->stream.counters.lost++;
	}
}

/*
 * A tty or hidraw does not say when its bytes came. If they are waiting when the deadline has
 * passed, we were held up: otherwise the frame would have been ended first. They count as in time.
 */
static u64 arrival_time(const struct pubscan_stream *stream, u64 now)
{
	u64 deadline = pubscan_stream_deadline(stream);

	return deadline && now >= deadline ? deadline - 1 : now;
}

static struct journal *journal_of(const struct assembly *assembly)
{
	return assembly->stream.data;
}

static void feed_input(struct assembly *assembly, const struct journal *journal)
{
	struct pubscan_stream *stream = &assembly->stream;
	u64 now = arrival_time(stream, journal->time_ns);
	size_t len = journal->len;

	if (stream->transport == PUBSCAN_TRANSPORT_KEYBOARD)
		evdev_feed(&assembly->evdev, stream, journal->input.events,
			   len / sizeof(*journal->input.events));
	else if (stream->transport == PUBSCAN_TRANSPORT_SERIAL)
		port_feed(&assembly->port_mark, stream, journal->input.bytes, len, now);
	else if (len)
		pubscan_hidpos_report(&assembly->layout, stream, journal->input.bytes, len, now);
}

void assembly_start(struct assembly *assembly, struct journal *journal,
		    const struct pubscan_framing *framing, unsigned int transport)
{
	struct pubscan_stream *stream = &assembly->stream;

	if (!journal_recover(journal, assembly))
		journal_begin(journal, 0);
	pubscan_stream_init(stream, framing, transport, queue_scan, journal);
	if (journal->undone > REDOS_MAX && journal->len)
		assembly->hole_ns = journal->time_ns;
	else
		feed_input(assembly, journal);
	if (assembly->hole_ns) {
		assembly->evdev = (struct evdev){ 0 };
		pubscan_stream_error(stream, arrival_time(stream, assembly->hole_ns));
		assembly->hole_ns = 0;
	}
	journal_commit(journal);
}

static int read_once(struct assembly *assembly, struct journal *journal, int fd)
{
	bool has_events = assembly->stream.transport == PUBSCAN_TRANSPORT_KEYBOARD;

	TRY(journal_read(journal, fd,
			 has_events ? sizeof(journal->input.events) :
				      sizeof(journal->input.bytes)));
	feed_input(assembly, journal);
	return 0;
}

static bool has_input(int fd)
{
	return poll(&(struct pollfd){ fd, POLLIN, 0 }, 1, 0) != 0;
}

int assembly_read(struct assembly *assembly, int fd)
{
	struct journal *journal = journal_of(assembly);
	int changed = 0;

	for (int i = 0; i < READS_MAX && !assembly_is_paused(assembly); i++) {
		u64 now = clock_ns(CLOCK_MONOTONIC);
		u64 deadline = pubscan_stream_deadline(&assembly->stream);
		bool waiting = has_input(fd);
		int r = 0;

		if (!waiting && (!deadline || now < deadline))
			break;
		journal_begin(journal, now);
		/* Silence counts only once nothing is waiting. */
		if (waiting)
			r = read_once(assembly, journal, fd);
		else
			pubscan_stream_advance(&assembly->stream, now);
		journal_commit(journal);
		if (r < 0)
			return r == -EAGAIN ? changed : r;
		changed = 1;
	}
	return changed;
}

bool assembly_is_paused(const struct assembly *assembly)
{
	return assembly->stream.transport == PUBSCAN_TRANSPORT_SERIAL &&
	       record_ring_used(&assembly->ring) > RECORD_RING_SIZE - ROOM_FOR_A_READ;
}

bool assembly_is_between_scans(const struct assembly *assembly, int fd)
{
	return !assembly->evdev.in_report && !pubscan_stream_deadline(&assembly->stream) &&
	       !has_input(fd);
}

void assembly_end(struct assembly *assembly)
{
	u64 now = clock_ns(CLOCK_MONOTONIC);

	journal_begin(journal_of(assembly), now);
	pubscan_stream_advance(&assembly->stream, now);
	pubscan_stream_cut(&assembly->stream);
	journal_commit(journal_of(assembly));
}
