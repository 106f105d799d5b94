// SPDX-License-Identifier: MIT
#include "assembly.h"

#include <errno.h>
#include <poll.h>

#include "host/device/port.h"

#define READ_SIZE (1 + PUBSCAN_REPORT_MAX)
/* So that a scanner that never stops does not keep the caller. */
#define READS_MAX 64
/* One read may end the longest frame, and then make a record of every second byte. */
#define ROOM_FOR_A_READ (PUBSCAN_RECORD_MAX + (READ_SIZE / 2 + 2) * PUBSCAN_RECORD_SIZE(1))

static void queue_scan(void *data, struct pubscan_record *record, const u8 *raw)
{
	struct assembly *assembly = data;

	record->seq = ++assembly->last_seq;
	record->time_ns += clock_ns(CLOCK_REALTIME) - clock_ns(CLOCK_MONOTONIC);
	record->lost = assembly->lost;
	if (record_ring_push(&assembly->ring, record, raw)) {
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

void assembly_start(struct assembly *assembly, const struct pubscan_framing *framing,
		    unsigned int transport)
{
	struct pubscan_stream *stream = &assembly->stream;

	pubscan_stream_init(stream, framing, transport, queue_scan, assembly);
	/* The last daemon died with input in hand, so a scan may have a hole. */
	if (assembly->busy_since) {
		assembly->evdev = (struct evdev){ 0 };
		pubscan_stream_error(stream, arrival_time(stream, assembly->busy_since));
		assembly->busy_since = 0;
	}
}

static int read_once(struct assembly *assembly, int fd)
{
	struct pubscan_stream *stream = &assembly->stream;
	u8 bytes[READ_SIZE];
	ssize_t len;
	u64 now;

	if (stream->transport == PUBSCAN_TRANSPORT_KEYBOARD)
		return evdev_read(&assembly->evdev, fd, stream);
	len = read(fd, bytes, sizeof(bytes));
	if (len <= 0)
		return len ? -errno : -ENODEV;
	now = arrival_time(stream, clock_ns(CLOCK_MONOTONIC));
	if (stream->transport == PUBSCAN_TRANSPORT_SERIAL)
		port_feed(&assembly->port_mark, stream, bytes, len, now);
	else
		pubscan_hidpos_report(&assembly->layout, stream, bytes, len, now);
	return 0;
}

static bool has_input(int fd)
{
	return poll(&(struct pollfd){ fd, POLLIN, 0 }, 1, 0) != 0;
}

int assembly_read(struct assembly *assembly, int fd)
{
	int changed = 0;

	for (int i = 0; i < READS_MAX && !assembly_is_paused(assembly); i++) {
		u64 now = clock_ns(CLOCK_MONOTONIC);
		u64 deadline = pubscan_stream_deadline(&assembly->stream);
		int r = 0;

		/* Silence counts only once nothing is waiting. */
		if (has_input(fd)) {
			assembly->busy_since = now;
			r = read_once(assembly, fd);
		} else if (deadline && now >= deadline) {
			assembly->busy_since = now;
			pubscan_stream_advance(&assembly->stream, now);
		} else {
			break;
		}
		assembly->busy_since = 0;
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
	pubscan_stream_advance(&assembly->stream, clock_ns(CLOCK_MONOTONIC));
	pubscan_stream_cut(&assembly->stream);
}
