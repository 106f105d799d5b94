// SPDX-License-Identifier: MIT
#include "recorder.h"

#include <errno.h>
#include <string.h>

#include "host/device/port.h"
#include "evemu.h"
#include "format.h"

#define EVENTS_MAX 64

static void put_time(struct recorder *recorder, const char *before, u64 ns)
{
	if (!recorder->start_ns)
		recorder->start_ns = ns;
	ns -= recorder->start_ns;
	fprintf(recorder->out, "%s %06llu.%06llu", before, ns / NS_PER_S, ns % NS_PER_S / 1000);
}

static void put_bytes(FILE *out, const u8 *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++)
		fprintf(out, " %02x", bytes[i]);
	fputc('\n', out);
}

static int begin_keyboard(const struct recorder *recorder)
{
	CLEANUP(libevdev_freep) struct libevdev *evdev = NULL;
	struct input_facts facts;

	/* This discards the keys that are waiting, so it is done only here. */
	TRY(libevdev_new_from_fd(recorder->fd, &evdev));
	TRY(libevdev_set_clock_id(evdev, CLOCK_MONOTONIC));
	/* Only now: this may set LEDs, and a change of clock marks waiting events as dropped. */
	TRY(input_node_ask(recorder->device, &facts));
	if (facts.grabbed)
		return -EBUSY;
	evemu_put_description(recorder->out, evdev, facts.name);
	return 0;
}

static int begin_hidpos(const struct recorder *recorder)
{
	const struct device *device = recorder->device;
	u8 descriptor[DESCRIPTOR_MAX];
	ssize_t len = TRY(device_descriptor(device, descriptor));

	fprintf(recorder->out, "R: %zd", len);
	put_bytes(recorder->out, descriptor, len);
	fprintf(recorder->out, "N: %s\nI: %04x %.4s %.4s\n", device->name,
		strcmp(device->bus, "bluetooth") ? BUS_USB : BUS_BLUETOOTH, device->usb,
		device->usb + 5);
	return 0;
}

int recorder_begin(struct recorder *recorder)
{
	switch (recorder->device->transport) {
	case PUBSCAN_TRANSPORT_KEYBOARD:
		return begin_keyboard(recorder);
	case PUBSCAN_TRANSPORT_HIDPOS:
		return begin_hidpos(recorder);
	default:
		fputs(RECORDING_SERIAL RECORDING_SERIAL_VERSION "\n", recorder->out);
		return 0;
	}
}

/* These are read raw: after an overrun libevdev would make up keys that the scanner never sent. */
static void put_events(struct recorder *recorder, const struct input_event *events, size_t count)
{
	for (const struct input_event *event = events; event < events + count; event++) {
		put_time(recorder,
			 "E:", event->input_event_sec * NS_PER_S + event->input_event_usec * 1000);
		evemu_put_event(recorder->out, event);
	}
}

static void put_port_bytes(struct recorder *recorder, u8 *bytes, size_t len, u64 now)
{
	size_t kept = 0;

	for (size_t i = 0; i < len; i++) {
		enum port_byte kind = port_unmark(&recorder->port_mark, bytes[i]);

		if (kind == PORT_DATA)
			bytes[kept++] = bytes[i];
		if (kept && (kind == PORT_LINE_ERROR || i == len - 1)) {
			put_time(recorder, "S:", now);
			put_bytes(recorder->out, bytes, kept);
			kept = 0;
		}
		if (kind == PORT_LINE_ERROR) {
			put_time(recorder, "X:", now);
			fputc('\n', recorder->out);
		}
	}
}

int recorder_take(struct recorder *recorder)
{
	union {
		struct input_event events[EVENTS_MAX];
		u8 bytes[PUBSCAN_REPORT_MAX];
	} input;
	bool has_events = recorder->device->transport == PUBSCAN_TRANSPORT_KEYBOARD;
	ssize_t len = read(recorder->fd, &input, has_events ? sizeof(input.events) : sizeof(input));
	u64 now = clock_ns(CLOCK_MONOTONIC);

	if (len < 0 && errno == EAGAIN)
		return 0;
	if (len <= 0) {
		put_time(recorder, RECORDING_UNPLUGGED, now);
		fputc('\n', recorder->out);
		return -ENODEV;
	}
	if (has_events) {
		put_events(recorder, input.events, len / sizeof(*input.events));
	} else if (recorder->device->transport == PUBSCAN_TRANSPORT_SERIAL) {
		put_port_bytes(recorder, input.bytes, len, now);
	} else {
		put_time(recorder, "E:", now);
		fprintf(recorder->out, " %zd", len);
		put_bytes(recorder->out, input.bytes, len);
	}
	return 0;
}
