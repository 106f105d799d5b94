// SPDX-License-Identifier: MIT
#include "fallback_reader.h"

#include <errno.h>

#include "host/device/port.h"
#include "evdev.h"

#define GRAB_RETRY_NS (500 * PUBSCAN_NS_PER_MS)
#define DRAIN_READS 64

struct fallback {
	struct reader reader;
	sd_event_source *io, *timer;
	u64 drops_reported;
	struct evdev evdev;
	struct pubscan_hidpos layout;
	unsigned int port_mark;
	struct pubscan_stream stream;
};

static void fallback_deliver(void *data, struct pubscan_record *record, const u8 *raw)
{
	struct reader *reader = data;

	record->time_ns += clock_ns(CLOCK_REALTIME) - clock_ns(CLOCK_MONOTONIC);
	reader->client.scanned(reader->client.data, record, raw);
}

/*
 * A tty or hidraw does not say when its bytes came. If they are waiting when the deadline has
 * passed, the daemon was held up: otherwise the timer would have run first. They count as in time.
 */
static u64 arrival_time(const struct fallback *fallback)
{
	u64 now = clock_ns(CLOCK_MONOTONIC), deadline = pubscan_stream_deadline(&fallback->stream);

	return deadline && now >= deadline ? deadline - 1 : now;
}

static int read_once(struct fallback *fallback)
{
	struct pubscan_stream *stream = &fallback->stream;
	u8 bytes[1 + PUBSCAN_REPORT_MAX];
	ssize_t len;

	if (stream->transport == PUBSCAN_TRANSPORT_KEYBOARD)
		return evdev_read(&fallback->evdev, stream);
	len = read(fallback->reader.fds.device, bytes, sizeof(bytes));
	if (len <= 0)
		return len ? -errno : -ENODEV;
	if (stream->transport == PUBSCAN_TRANSPORT_SERIAL)
		port_feed(&fallback->port_mark, stream, bytes, len, arrival_time(fallback));
	else
		pubscan_hidpos_report(&fallback->layout, stream, bytes, len,
				      arrival_time(fallback));
	return 0;
}

static void after_reading(struct fallback *fallback)
{
	const struct pubscan_counters *counters = &fallback->stream.counters;
	u64 drops = counters->oversize + counters->fragments + counters->line_errors;
	u64 wake = pubscan_stream_deadline(&fallback->stream);

	if (fallback->evdev.device && !evdev_settle(&fallback->evdev, &fallback->stream) && !wake)
		wake = clock_ns(CLOCK_MONOTONIC) + GRAB_RETRY_NS;
	if (wake)
		sd_event_source_set_time(fallback->timer, wake / 1000 + 1);
	sd_event_source_set_enabled(fallback->timer, wake ? SD_EVENT_ONESHOT : SD_EVENT_OFF);
	if (drops != fallback->drops_reported) {
		fallback->drops_reported = drops;
		fallback->reader.client.dropped(fallback->reader.client.data);
	}
}

static void read_and_advance(struct fallback *fallback)
{
	u64 now = clock_ns(CLOCK_MONOTONIC);
	int r = read_once(fallback);

	if (r < 0 && r != -EAGAIN) {
		fallback->reader.client.hung_up(fallback->reader.client.data);
		return;
	}
	/* Silence counts only once nothing is waiting. */
	if (r == -EAGAIN)
		pubscan_stream_advance(&fallback->stream, now);
	after_reading(fallback);
}

static int on_readable(sd_event_source *source, int fd, u32 events, void *data)
{
	(void)source, (void)fd, (void)events;
	read_and_advance(data);
	return 0;
}

static int on_timer(sd_event_source *source, uint64_t usec, void *data)
{
	(void)source, (void)usec;
	read_and_advance(data);
	return 0;
}

static int fallback_set_framing(struct reader *reader, const struct pubscan_framing *framing)
{
	((struct fallback *)reader)->stream.framing = *framing;
	return 0;
}

static void fallback_set_mute(struct reader *reader, bool mute)
{
	struct fallback *fallback = (struct fallback *)reader;

	fallback->evdev.mute = mute;
	after_reading(fallback);
}

static int fallback_trigger(struct reader *reader, u32 triggers)
{
	u8 report[PUBSCAN_TRIGGER_MAX];
	size_t len = pubscan_hidpos_trigger(&((struct fallback *)reader)->layout, triggers, report);

	if (!len)
		return -EOPNOTSUPP;
	return write(reader->fds.device, report, len) < 0 ? -errno : 0;
}

static void fallback_status(struct reader *reader, bool probe, struct pubscan_status *status)
{
	struct fallback *fallback = (struct fallback *)reader;

	if (probe && fallback->evdev.device)
		evdev_probe(&fallback->evdev, &fallback->stream);
	*status = (struct pubscan_status){
		.counters = fallback->stream.counters,
		.state = (fallback->evdev.foreign_grab ? PUBSCAN_STATE_FOREIGN_GRAB : 0) |
			 (fallback->evdev.grabbed ? PUBSCAN_STATE_MUTED : 0),
		.triggers = pubscan_hidpos_triggers(&fallback->layout),
	};
}

static void fallback_drain(struct reader *reader, bool last)
{
	struct fallback *fallback = (struct fallback *)reader;
	u64 now = clock_ns(CLOCK_MONOTONIC);

	for (int i = 0; i < DRAIN_READS && read_once(fallback) == 0; i++)
		continue;
	if (last) {
		pubscan_stream_advance(&fallback->stream, now);
		pubscan_stream_cut(&fallback->stream);
	}
	after_reading(fallback);
}

static void fallback_free(struct reader *reader)
{
	struct fallback *fallback = (struct fallback *)reader;

	sd_event_source_disable_unref(fallback->io);
	sd_event_source_disable_unref(fallback->timer);
	evdev_close(&fallback->evdev);
	free(fallback);
}

static const struct reader_ops ops = {
	.name = "userspace",
	.set_framing = fallback_set_framing,
	.set_mute = fallback_set_mute,
	.trigger = fallback_trigger,
	.status = fallback_status,
	.drain = fallback_drain,
	.free = fallback_free,
};

static int fallback_start(struct fallback *fallback, sd_event *loop, const struct device *device)
{
	int fd = fallback->reader.fds.device;

	if (device->transport == PUBSCAN_TRANSPORT_KEYBOARD)
		TRY(evdev_open(&fallback->evdev, fd));
	if (device->transport == PUBSCAN_TRANSPORT_HIDPOS)
		TRY(device_hidpos(device, &fallback->layout));
	TRY(sd_event_add_time(loop, &fallback->timer, CLOCK_MONOTONIC, UINT64_MAX, 1, on_timer,
			      fallback));
	return sd_event_add_io(loop, &fallback->io, fd, EPOLLIN, on_readable, fallback);
}

int fallback_reader_new(struct reader **reader, sd_event *loop, int fd, const struct device *device,
			const struct pubscan_framing *framing, struct reader_client client)
{
	struct fallback *fallback = calloc(1, sizeof(*fallback));
	int r;

	if (!fallback)
		return -ENOMEM;
	fallback->reader = (struct reader){ &ops, client, { fd, -1 } };
	pubscan_stream_init(&fallback->stream, framing, device->transport, fallback_deliver,
			    fallback);
	r = fallback_start(fallback, loop, device);
	if (r < 0)
		fallback_free(&fallback->reader);
	else
		*reader = &fallback->reader;
	return r;
}
