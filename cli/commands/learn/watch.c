// SPDX-License-Identifier: MIT
#include "watch.h"

#include <errno.h>
#include <fcntl.h>
#include <libinput.h>
#include <poll.h>
#include <sched.h>
#include <string.h>
#include <sys/mman.h>

#include "host/device/port.h"

#define DEVICES_MAX 64
/* Longer than any pause inside a scan, or before its add-on. */
#define SILENCE_NS (700 * PUBSCAN_NS_PER_MS)
#define TICK_MS 50

struct watched {
	struct device device;
	/* -1 for a keyboard, which libinput reads. */
	int fd;
	struct port_state port;
	unsigned int port_mark;
	struct pubscan_hidpos layout;
	struct pubscan_stream stream;
	u64 last_ns;
	struct burst burst;
};

struct watch {
	struct udev *udev;
	struct libinput *libinput;
	bool denied;
	struct watched *devices[DEVICES_MAX];
	size_t count;
};

static struct watched *add_device(struct watch *watch, const struct device *device, int fd,
				  const struct port_state *port)
{
	struct watched *watched = watch->count < DEVICES_MAX ? calloc(1, sizeof(*watched)) : NULL;

	if (!watched) {
		device_close(device, fd, port);
		return NULL;
	}
	/* Out of swap, where the limits allow it. */
	mlock(&watched->burst, sizeof(watched->burst));
	watched->device = *device;
	watched->fd = fd;
	if (port)
		watched->port = *port;
	watch->devices[watch->count++] = watched;
	return watched;
}

static void add_to_burst(struct watched *watched, u16 code, bool pressed, u64 ns)
{
	burst_add(&watched->burst, code, pressed, ns);
	watched->last_ns = ns;
}

static void on_hidpos_scan(void *data, struct pubscan_record *record, const u8 *raw)
{
	for (const char *c = record->symbology; *c; c++)
		add_to_burst(data, (u8)*c, true, record->time_ns);
	for (size_t i = 0; i < record->raw_len; i++)
		add_to_burst(data, raw[i], true, record->time_ns);
	add_to_burst(data, PUBSCAN_ETX, true, record->time_ns);
}

static void add_hidpos(void *data, const struct device *device)
{
	static const struct pubscan_framing plain = { .idle_ms = PUBSCAN_WAIT_MAX_MS };
	struct watch *watch = data;
	int fd =
		device->transport == PUBSCAN_TRANSPORT_HIDPOS ? device_open(device, NULL) : -ENODEV;
	struct watched *watched = fd < 0 ? NULL : add_device(watch, device, fd, NULL);

	watch->denied |= fd == -EACCES;
	if (!watched)
		return;
	device_hidpos(device, &watched->layout);
	pubscan_stream_init(&watched->stream, &plain, device->transport, on_hidpos_scan, watched);
}

int watch_add_port(struct watch *watch, const char *path, const struct line_settings *line)
{
	struct port_state port = { 0 };
	struct device device;
	int fd;

	TRY(device_describe_node(&device, watch->udev, path));
	if (device.transport != PUBSCAN_TRANSPORT_SERIAL)
		return -ENOTTY;
	fd = TRY(device_open(&device, &port));
	return add_device(watch, &device, fd, &port) ? port_configure(fd, line) : -ENOMEM;
}

static void take_seat_event(struct watch *watch, struct libinput_event *event)
{
	struct libinput_device *source = libinput_event_get_device(event);
	struct watched *watched = libinput_device_get_user_data(source);
	enum libinput_event_type type = libinput_event_get_type(event);

	if (type == LIBINPUT_EVENT_DEVICE_ADDED) {
		CLEANUP(udev_device_unrefp)
		struct udev_device *known = libinput_device_get_udev_device(source);
		struct device device;

		if (known && device_describe(&device, known))
			libinput_device_set_user_data(source, add_device(watch, &device, -1, NULL));
	} else if (type == LIBINPUT_EVENT_KEYBOARD_KEY && watched) {
		struct libinput_event_keyboard *key = libinput_event_get_keyboard_event(event);

		add_to_burst(watched, libinput_event_keyboard_get_key(key),
			     libinput_event_keyboard_get_key_state(key) ==
				     LIBINPUT_KEY_STATE_PRESSED,
			     libinput_event_keyboard_get_time_usec(key) * 1000);
	}
}

static void read_seat(struct watch *watch)
{
	struct libinput_event *event;

	libinput_dispatch(watch->libinput);
	while ((event = libinput_get_event(watch->libinput))) {
		take_seat_event(watch, event);
		libinput_event_destroy(event);
	}
}

static void read_device(struct watched *watched)
{
	u8 bytes[1 + PUBSCAN_REPORT_MAX];
	ssize_t len = read(watched->fd, bytes, sizeof(bytes));
	u64 now = clock_ns(CLOCK_MONOTONIC);

	if (!len || (len < 0 && errno != EAGAIN)) {
		device_close(&watched->device, watched->fd, &watched->port);
		watched->fd = -1;
	} else if (len > 0 && watched->device.transport == PUBSCAN_TRANSPORT_HIDPOS) {
		pubscan_hidpos_report(&watched->layout, &watched->stream, bytes, len, now);
	} else {
		for (ssize_t i = 0; i < len; i++)
			if (port_unmark(&watched->port_mark, bytes[i]) == PORT_DATA)
				add_to_burst(watched, bytes[i], true, now);
	}
}

static int open_node(const char *path, int flags, void *data)
{
	int fd = open(path, flags | O_CLOEXEC), error = errno;

	((struct watch *)data)->denied |= fd < 0 && error == EACCES;
	return fd < 0 ? -error : fd;
}

static void close_node(int fd, void *data)
{
	(void)data;
	close(fd);
}

struct watch *watch_open(void)
{
	static const struct libinput_interface interface = { open_node, close_node };
	struct watch *watch = calloc(1, sizeof(*watch));

	if (!watch)
		return NULL;
	watch->udev = udev_new();
	watch->libinput = libinput_udev_create_context(&interface, watch, watch->udev);
	if (!watch->libinput) {
		watch_close(watch);
		return NULL;
	}
	libinput_log_set_handler(watch->libinput, NULL);
	/* With no seat, as in a container, there are still the ports. */
	libinput_udev_assign_seat(watch->libinput, getenv("XDG_SEAT") ?: "seat0");
	read_seat(watch);
	device_enumerate(watch->udev, add_hidpos, watch);
	return watch;
}

size_t watch_count(const struct watch *watch)
{
	return watch->count;
}

const struct device *watch_device(const struct watch *watch, size_t index)
{
	return &watch->devices[index]->device;
}

bool watch_was_denied(const struct watch *watch)
{
	return watch->denied;
}

int watch_run(struct watch *watch, unsigned int seconds, int stop, watch_judge_fn judge, void *data)
{
	u64 end = clock_ns(CLOCK_MONOTONIC) + seconds * NS_PER_S;

	/* evdev holds less than a scan, so it must be read at once. Only root is allowed this. */
	sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 });
	for (u64 now; (now = clock_ns(CLOCK_MONOTONIC)) < end;) {
		struct pollfd fds[2 + DEVICES_MAX] = {
			{ stop, POLLIN, 0 },
			{ libinput_get_fd(watch->libinput), POLLIN, 0 },
		};
		size_t count = watch->count;

		for (size_t i = 0; i < count; i++)
			fds[2 + i] = (struct pollfd){ watch->devices[i]->fd, POLLIN, 0 };
		poll(fds, 2 + count, TICK_MS);
		if (fds[0].revents)
			return -EINTR;
		read_seat(watch);
		for (size_t i = 0; i < count; i++) {
			struct watched *watched = watch->devices[i];
			bool found;

			if (fds[2 + i].revents)
				read_device(watched);
			if (!watched->burst.count || now < watched->last_ns + SILENCE_NS)
				continue;
			found = judge(data, &watched->device, &watched->burst);
			explicit_bzero(&watched->burst, sizeof(watched->burst));
			if (found)
				return 0;
		}
	}
	return -ETIMEDOUT;
}

void watch_close(struct watch *watch)
{
	libinput_unref(watch->libinput);
	udev_unref(watch->udev);
	for (size_t i = 0; i < watch->count; i++) {
		device_close(&watch->devices[i]->device, watch->devices[i]->fd,
			     &watch->devices[i]->port);
		explicit_bzero(watch->devices[i], sizeof(*watch->devices[i]));
		free(watch->devices[i]);
	}
	free(watch);
}
