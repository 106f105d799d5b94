// SPDX-License-Identifier: MIT
#include "fallback_reader.h"

#include <errno.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/mman.h>

#include "daemon/common/fdstore.h"
#include "grab.h"

#define GRAB_RETRY_US 500000
/* So that a busy scanner takes turns with the others. */
#define BATCH_SIZE PUBSCAN_RECORD_MAX

struct fallback {
	struct reader reader;
	sd_event_source *io, *grab_timer;
	u64 drops_reported;
	char assembly_name[FDSTORE_NAME_SIZE], journal_name[FDSTORE_NAME_SIZE];
	/* The device is not read after us, so the next daemon has no use for the memory. */
	bool finished;
	struct assembly *assembly;
	struct journal *journal;
	struct capture capture;
	struct grab grab;
};

static void settle_grab(struct fallback *fallback)
{
	if (!fallback->grab.capture || grab_settle(&fallback->grab))
		return;
	sd_event_source_set_time_relative(fallback->grab_timer, GRAB_RETRY_US);
	sd_event_source_set_enabled(fallback->grab_timer, SD_EVENT_ONESHOT);
}

static int on_grab_timer(sd_event_source *source, uint64_t usec, void *data)
{
	(void)source, (void)usec;
	settle_grab(data);
	return 0;
}

static void report_drops(struct fallback *fallback)
{
	struct pubscan_counters now = capture_counters(&fallback->capture);
	u64 drops = now.lost + now.oversize + now.fragments + now.line_errors;

	if (drops != fallback->drops_reported) {
		fallback->drops_reported = drops;
		fallback->reader.client.dropped(fallback->reader.client.data);
	}
}

/* Hands over some @size bytes of records. Each leaves the ring only once it is published. */
static void deliver(struct fallback *fallback, size_t size)
{
	struct record_ring *ring = &fallback->assembly->ring;
	const struct reader_client *client = &fallback->reader.client;
	union record_buffer buffer;

	for (size_t done = 0; done < size && record_ring_peek(ring, &buffer);
	     done += buffer.record.size) {
		client->scanned(client->data, &buffer.record, buffer.bytes + sizeof(buffer.record));
		record_ring_pop(ring, &buffer.record);
	}
	if (fallback->assembly->stream.transport == PUBSCAN_TRANSPORT_SERIAL)
		capture_resume(&fallback->capture);
	report_drops(fallback);
}

static int on_news(sd_event_source *source, int fd, u32 events, void *data)
{
	struct fallback *fallback = data;
	bool ended;

	(void)source, (void)events;
	eventfd_read(fd, &(eventfd_t){ 0 });
	ended = fallback->capture.ended;
	deliver(fallback, BATCH_SIZE);
	settle_grab(fallback);
	if (record_ring_used(&fallback->assembly->ring))
		eventfd_write(fd, 1);
	else if (ended)
		fallback->reader.client.hung_up(fallback->reader.client.data);
	return 0;
}

static int fallback_set_framing(struct reader *reader, const struct pubscan_framing *framing)
{
	capture_set_framing(&((struct fallback *)reader)->capture, framing);
	return 0;
}

static void fallback_set_mute(struct reader *reader, bool mute)
{
	struct fallback *fallback = (struct fallback *)reader;

	fallback->grab.wanted = mute;
	settle_grab(fallback);
}

static int fallback_trigger(struct reader *reader, u32 triggers)
{
	const struct pubscan_hidpos *layout = &((struct fallback *)reader)->assembly->layout;
	u8 report[PUBSCAN_TRIGGER_MAX];
	size_t len = pubscan_hidpos_trigger(layout, triggers, report);

	if (!len)
		return -EOPNOTSUPP;
	return write(reader->fds.device, report, len) < 0 ? -errno : 0;
}

static void fallback_status(struct reader *reader, bool probe, struct pubscan_status *status)
{
	struct fallback *fallback = (struct fallback *)reader;

	if (probe && fallback->grab.capture)
		grab_probe(&fallback->grab);
	*status = (struct pubscan_status){
		.counters = capture_counters(&fallback->capture),
		.state = (fallback->grab.foreign ? PUBSCAN_STATE_FOREIGN_GRAB : 0) |
			 (grab_is_held(&fallback->grab) ? PUBSCAN_STATE_MUTED : 0),
		.triggers = pubscan_hidpos_triggers(&fallback->assembly->layout),
	};
}

static void fallback_drain(struct reader *reader, bool last)
{
	struct fallback *fallback = (struct fallback *)reader;

	fallback->finished = last;
	capture_catch_up(&fallback->capture, last);
	deliver(fallback, record_ring_used(&fallback->assembly->ring));
}

static void fallback_free(struct reader *reader)
{
	struct fallback *fallback = (struct fallback *)reader;

	sd_event_source_disable_unref(fallback->io);
	sd_event_source_disable_unref(fallback->grab_timer);
	capture_stop(&fallback->capture);
	grab_close(&fallback->grab);
	if (fallback->assembly)
		munmap(fallback->assembly, sizeof(*fallback->assembly));
	if (fallback->journal)
		munmap(fallback->journal, sizeof(*fallback->journal));
	if (fallback->finished) {
		fdstore_remove(fallback->journal_name);
		fdstore_remove(fallback->assembly_name);
	}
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

static int map_memory(struct fallback *fallback, bool *inherited)
{
	fallback->assembly =
		fdstore_map(fallback->assembly_name, sizeof(*fallback->assembly), inherited);
	fallback->journal = fdstore_map(fallback->journal_name, sizeof(*fallback->journal), NULL);
	if (!fallback->assembly || !fallback->journal)
		return -ENOMEM;
	if (!*inherited)
		memset(fallback->journal, 0, sizeof(*fallback->journal));
	return 0;
}

static int ask_device(struct fallback *fallback, const struct device *device, bool inherited)
{
	int fd = fallback->reader.fds.device;
	struct pubscan_hidpos layout;

	if (!*device->node)
		return -ENODEV;
	if (device->transport == PUBSCAN_TRANSPORT_HIDPOS) {
		TRY(device_hidpos(device, &layout));
		fallback->assembly->layout = layout;
	}
	if (device->transport != PUBSCAN_TRANSPORT_KEYBOARD)
		return 0;
	TRY(evdev_set_up(fd));
	if (!inherited)
		evdev_skip_scan_under_way(fd, &fallback->assembly->stream);
	return grab_open(&fallback->grab, &fallback->capture, device, &fallback->journal->grab);
}

static int start_reading(struct fallback *fallback, sd_event *loop, const struct device *device,
			 const struct pubscan_framing *framing)
{
	bool inherited;
	int r;

	TRY(map_memory(fallback, &inherited));
	assembly_start(fallback->assembly, fallback->journal, framing, device->transport);
	r = ask_device(fallback, device, inherited);
	if (r < 0 && !inherited)
		return r;
	TRY(capture_start(&fallback->capture, fallback->assembly, fallback->reader.fds.device));
	/* It has gone, or is ours no more. What it had sent is delivered, and then it hangs up. */
	if (r < 0)
		capture_catch_up(&fallback->capture, true);
	TRY(sd_event_add_time(loop, &fallback->grab_timer, CLOCK_MONOTONIC, UINT64_MAX, 1,
			      on_grab_timer, fallback));
	return sd_event_add_io(loop, &fallback->io, fallback->capture.news, EPOLLIN, on_news,
			       fallback);
}

int fallback_reader_new(struct reader **reader, sd_event *loop, const char *id, int fd,
			const struct device *device, const struct pubscan_framing *framing,
			struct reader_client client)
{
	struct fallback *fallback = calloc(1, sizeof(*fallback));
	int r;

	if (!fallback)
		return -ENOMEM;
	fallback->reader = (struct reader){ &ops, client, { fd, -1 } };
	snprintf(fallback->assembly_name, sizeof(fallback->assembly_name),
		 FDSTORE_OTHER "assembly" ASSEMBLY_VERSION "-%s", id);
	snprintf(fallback->journal_name, sizeof(fallback->journal_name),
		 FDSTORE_OTHER "journal" JOURNAL_VERSION "-%s", id);
	r = start_reading(fallback, loop, device, framing);
	fallback->finished = r < 0;
	if (r < 0)
		fallback_free(&fallback->reader);
	else
		*reader = &fallback->reader;
	return r;
}

bool fallback_reader_end_between_scans(struct reader *reader)
{
	return capture_end_between_scans(&((struct fallback *)reader)->capture);
}
