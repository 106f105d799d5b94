// SPDX-License-Identifier: MIT
#include "kernel_reader.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>

#include "host/device/module.h"

/* One read takes at most this, so a busy scanner takes turns with the others. */
#define BATCH_SIZE PUBSCAN_RECORD_MAX
/* More than a full queue, so that a scanner that never stops cannot keep a drain going. */
#define DRAIN_BATCHES 128

struct kernel_reader {
	struct reader reader;
	sd_event_source *io;
};

static int checked_ioctl(int fd, unsigned long command, const void *argument)
{
	return ioctl(fd, command, argument) < 0 ? -errno : 0;
}

static int kernel_reader_set_framing(struct reader *reader, const struct pubscan_framing *framing)
{
	return checked_ioctl(reader->fds.queue, PUBSCAN_SET_FRAMING, framing);
}

static void kernel_reader_set_mute(struct reader *reader, bool mute)
{
	int r = checked_ioctl(reader->fds.queue, PUBSCAN_SET_MUTE, &(u32){ mute });

	if (r < 0)
		log_bug(r, "switch a scanner's typing");
}

static int kernel_reader_trigger(struct reader *reader, u32 triggers)
{
	return checked_ioctl(reader->fds.queue, PUBSCAN_TRIGGER, &triggers);
}

static void kernel_reader_status(struct reader *reader, bool probe, struct pubscan_status *status)
{
	(void)probe;
	*status = (struct pubscan_status){ 0 };
	ioctl(reader->fds.queue, PUBSCAN_GET_STATUS, status);
}

static int read_batch(struct reader *reader)
{
	u64 batch[BATCH_SIZE / sizeof(u64)];
	ssize_t len = read(reader->fds.queue, batch, sizeof(batch));
	const struct pubscan_record *record;

	if (len < 0)
		return -errno;
	for (ssize_t at = 0; at < len; at += record->size) {
		record = (const void *)((const u8 *)batch + at);
		reader->client.scanned(reader->client.data, record, record->raw);
		/* One by one, so that a crash repeats no scan but the newest. */
		TRY(checked_ioctl(reader->fds.queue, PUBSCAN_ACK, &record->seq));
	}
	return 0;
}

static void kernel_reader_drain(struct reader *reader, bool last)
{
	(void)last;
	for (int i = 0; i < DRAIN_BATCHES && read_batch(reader) == 0; i++)
		continue;
}

static int on_ready(sd_event_source *source, int fd, u32 events, void *data)
{
	struct reader *reader = data;
	int r = read_batch(reader);

	(void)source, (void)fd;
	if (events & EPOLLPRI)
		reader->client.dropped(reader->client.data);
	if (r < 0 && r != -EAGAIN)
		reader->client.hung_up(reader->client.data);
	return 0;
}

static void kernel_reader_free(struct reader *reader)
{
	sd_event_source_disable_unref(((struct kernel_reader *)reader)->io);
	free(reader);
}

static const struct reader_ops ops = {
	.name = "kernel",
	.set_framing = kernel_reader_set_framing,
	.set_mute = kernel_reader_set_mute,
	.trigger = kernel_reader_trigger,
	.status = kernel_reader_status,
	.drain = kernel_reader_drain,
	.free = kernel_reader_free,
};

int kernel_reader_new(struct reader **reader, sd_event *loop, struct reader_fds fds,
		      struct reader_client client)
{
	struct kernel_reader *made = calloc(1, sizeof(*made));
	int r;

	if (!made)
		return -ENOMEM;
	made->reader = (struct reader){ &ops, client, fds };
	/* What the last daemon read and did not publish comes again. */
	r = checked_ioctl(fds.queue, PUBSCAN_REWIND, NULL);
	if (r >= 0)
		r = sd_event_add_io(loop, &made->io, fds.queue, EPOLLIN | EPOLLPRI, on_ready, made);
	if (r < 0)
		kernel_reader_free(&made->reader);
	else
		*reader = &made->reader;
	return r;
}

bool kernel_is_usable(unsigned int transport)
{
	return access(MODULE_NODE, R_OK) == 0 &&
	       (transport != PUBSCAN_TRANSPORT_SERIAL || module_ldisc() >= 0);
}

static int attach_port(int tty, int queue, struct pubscan_attach *request)
{
	int ldisc = TRY(module_ldisc()), standard = N_TTY, r;

	if (port_has_input(tty))
		return -EAGAIN;
	request->source = queue;
	TRY(checked_ioctl(tty, TIOCSETD, &ldisc));
	r = checked_ioctl(tty, PUBSCAN_LDISC_ATTACH, request);
	if (r < 0)
		checked_ioctl(tty, TIOCSETD, &standard);
	return r;
}

static int set_up_queue(int queue, int device, unsigned int transport,
			const struct pubscan_framing *framing, bool mute)
{
	struct pubscan_attach request = { device, transport, PUBSCAN_ATTACH_KEEP, 0 };

	TRY(checked_ioctl(queue, PUBSCAN_SET_FRAMING, framing));
	TRY(checked_ioctl(queue, PUBSCAN_SET_MUTE, &(u32){ mute }));
	return transport == PUBSCAN_TRANSPORT_SERIAL ?
		       attach_port(device, queue, &request) :
		       checked_ioctl(queue, PUBSCAN_ATTACH, &request);
}

int kernel_attach(int device, unsigned int transport, const struct pubscan_framing *framing,
		  bool mute)
{
	int queue = open(MODULE_NODE, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	int r = queue < 0 ? -errno : set_up_queue(queue, device, transport, framing, mute);

	if (r >= 0)
		return queue;
	closep(&queue);
	return r;
}

int kernel_swap_modes(const char *port, struct termios *modes)
{
	CLEANUP(closep) int module = open(MODULE_NODE, O_RDONLY | O_CLOEXEC);
	CLEANUP(closep) int node = open(port, O_PATH | O_CLOEXEC);
	struct pubscan_modes request = { node, modes->c_iflag, modes->c_lflag, 0 };

	if (ioctl(module, PUBSCAN_SWAP_MODES, &request) < 0)
		return -errno;
	modes->c_iflag = request.iflag;
	modes->c_lflag = request.lflag;
	return 0;
}
