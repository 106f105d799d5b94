// SPDX-License-Identifier: MIT
/*
 * dbus-daemon charges the signals that a client leaves unread to their sender, and at 127 MiB stops
 * reading from it. So from TRUSTED_BYTES on, and whenever the socket is full, a call follows the
 * signals of the next two seconds, and its reply shows that the bus still reads. If none comes the
 * daemon restarts, as only a new connection starts at zero again. The next daemon sends the rest
 * from the backlog.
 */
#include "outbox.h"

#include <errno.h>
#include <sys/mman.h>

#include "daemon/common/fdstore.h"
#include "daemon/common/log.h"
#include "connection.h"

#define BUS_STALL_US 5000000
#define GATHER_US 2000000
#define TRUSTED_BYTES (16 * 1024 * 1024ULL)
/* Far fewer scans than the backlog holds. */
#define UNCONFIRMED_MAX (1024 * 1024ULL)

static int on_timer(sd_event_source *timer, uint64_t now, void *data);

int outbox_open(struct outbox *outbox, sd_bus *bus, u64 last_seq)
{
	u64 *mark = fdstore_map(FDSTORE_OTHER "confirmed1", sizeof(*mark), NULL);

	if (!mark)
		return -ENOMEM;
	if (!*mark || *mark > last_seq)
		*mark = last_seq;
	*outbox = (struct outbox){ .bus = bus, .confirmed_seq = mark, .sent_seq = *mark };
	return sd_event_add_time(sd_bus_get_event(bus), &outbox->timer, CLOCK_MONOTONIC, UINT64_MAX,
				 0, on_timer, outbox);
}

void outbox_close(struct outbox *outbox)
{
	sd_event_source_disable_unref(outbox->timer);
	sd_bus_slot_unref(outbox->question);
	if (outbox->confirmed_seq)
		munmap(outbox->confirmed_seq, sizeof(*outbox->confirmed_seq));
}

static void confirm(struct outbox *outbox, u64 seq, u64 bytes)
{
	outbox->question = sd_bus_slot_unref(outbox->question);
	*outbox->confirmed_seq = seq;
	outbox->confirmed_bytes = bytes;
}

static void give_up(void)
{
	log_error(
		"client's fault: the bus takes no more signals, as someone never reads; restarting");
	_exit(EXIT_FAILURE);
}

static int ask_soon(struct outbox *outbox)
{
	if (outbox->gathering)
		return 0;
	outbox->gathering = true;
	TRY(sd_event_source_set_time_relative(outbox->timer, GATHER_US));
	return sd_event_source_set_enabled(outbox->timer, SD_EVENT_ONESHOT);
}

static int on_answer(sd_bus_message *reply, void *data, sd_bus_error *error)
{
	struct outbox *outbox = data;

	(void)error;
	if (sd_bus_is_open(outbox->bus) <= 0)
		return 0;
	/* If it was we who were held up, the answer is there by now, and asking again shows that.
	 */
	if (sd_bus_message_is_method_error(reply, NULL))
		return outbox_flush(outbox);
	confirm(outbox, outbox->asked_seq, outbox->asked_bytes);
	return outbox->confirmed_bytes < outbox->sent_bytes ? ask_soon(outbox) : 0;
}

static int ask(struct outbox *outbox)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;

	outbox->asked_seq = outbox->sent_seq;
	outbox->asked_bytes = outbox->sent_bytes;
	TRY(connection_new_probe(outbox->bus, &call));
	return sd_bus_call_async(outbox->bus, &outbox->question, call, on_answer, outbox,
				 BUS_STALL_US / 2);
}

static int on_timer(sd_event_source *timer, uint64_t now, void *data)
{
	struct outbox *outbox = data;

	(void)timer, (void)now;
	outbox->gathering = false;
	if (!outbox->question && outbox->confirmed_bytes < outbox->sent_bytes)
		ask(outbox);
	return 0;
}

int outbox_flush(struct outbox *outbox)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;
	int r;

	if (outbox->confirmed_bytes == outbox->sent_bytes)
		return 0;
	TRY(connection_new_probe(outbox->bus, &call));
	r = sd_bus_call(outbox->bus, call, BUS_STALL_US, NULL, NULL);
	if (r == -ETIMEDOUT)
		give_up();
	if (r >= 0)
		confirm(outbox, outbox->sent_seq, outbox->sent_bytes);
	return r;
}

static int track_signal(struct outbox *outbox, size_t size, u64 seq)
{
	uint64_t queued;

	outbox->sent_seq = seq;
	outbox->sent_bytes += size;
	if (outbox->sent_bytes - outbox->confirmed_bytes > UNCONFIRMED_MAX)
		return outbox_flush(outbox);
	if (outbox->question)
		return 0;
	TRY(sd_bus_get_n_queued_write(outbox->bus, &queued));
	if (queued || outbox->sent_bytes - outbox->confirmed_bytes > UNCONFIRMED_MAX / 4)
		return ask(outbox);
	if (outbox->sent_bytes >= TRUSTED_BYTES)
		return ask_soon(outbox);
	confirm(outbox, seq, outbox->sent_bytes);
	return 0;
}

int outbox_send(struct outbox *outbox, const char *path, const char *destination,
		const struct pubscan_event *event, u64 seq)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *signal = NULL;
	size_t size;

	TRY(sd_bus_message_new_signal(outbox->bus, &signal, path, BUS_SCANNER, "Scanned"));
	if (destination)
		TRY(sd_bus_message_set_destination(signal, destination));
	size = TRY(bus_append_event(signal, event));
	TRY(sd_bus_send(outbox->bus, signal, NULL));
	return track_signal(outbox, size, seq);
}
