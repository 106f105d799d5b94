// SPDX-License-Identifier: MIT
#include "recorder.h"

#include <errno.h>
#include <linux/input.h>
#include <string.h>
#include <sys/ioctl.h>

#include "host/device/port.h"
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

static void put_identity(const struct recorder *recorder, const char *version)
{
	const struct device *device = recorder->device;

	fprintf(recorder->out, "N: %s\nI: %04x %.4s %.4s%s\n", device->name,
		strcmp(device->bus, "bluetooth") ? BUS_USB : BUS_BLUETOOTH, device->usb,
		device->usb + 5, version);
}

/* evemu's own tools need the device's abilities to make it again. */
static void put_abilities(const struct recorder *recorder)
{
	static const struct {
		unsigned int type;
		size_t len;
	} masks[] = { { EV_SYN, 8 }, { EV_KEY, KEY_CNT / 8 }, { EV_MSC, 8 } };

	fputs("P: 00 00 00 00 00 00 00 00\n", recorder->out);
	for (size_t i = 0; i < ARRAY_SIZE(masks); i++) {
		u8 bits[KEY_CNT / 8] = { 0 };

		ioctl(recorder->fd, EVIOCGBIT(masks[i].type, sizeof(bits)), bits);
		for (size_t at = 0; at < masks[i].len; at += 8) {
			fprintf(recorder->out, "B: %02x", masks[i].type);
			put_bytes(recorder->out, bits + at, 8);
		}
	}
}

int recorder_begin(struct recorder *recorder)
{
	u8 descriptor[DESCRIPTOR_MAX];
	ssize_t len;

	switch (recorder->device->transport) {
	case PUBSCAN_TRANSPORT_KEYBOARD:
		if (ioctl(recorder->fd, EVIOCSCLOCKID, &(int){ CLOCK_MONOTONIC }) < 0)
			return -errno;
		fputs("# EVEMU 1.3\n", recorder->out);
		put_identity(recorder, " 0000");
		put_abilities(recorder);
		return 0;
	case PUBSCAN_TRANSPORT_HIDPOS:
		len = TRY(device_descriptor(recorder->device, descriptor));
		fprintf(recorder->out, "R: %zd", len);
		put_bytes(recorder->out, descriptor, len);
		put_identity(recorder, "");
		return 0;
	default:
		fputs(RECORDING_SERIAL RECORDING_SERIAL_VERSION "\n", recorder->out);
		return 0;
	}
}

static void put_events(struct recorder *recorder, const struct input_event *events, size_t count)
{
	for (const struct input_event *event = events; event < events + count; event++) {
		put_time(recorder,
			 "E:", event->input_event_sec * NS_PER_S + event->input_event_usec * 1000);
		fprintf(recorder->out, " %04x %04x %04d\n", event->type, event->code, event->value);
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
	ssize_t len = read(recorder->fd, &input, sizeof(input));
	u64 now = clock_ns(CLOCK_MONOTONIC);

	if (len < 0 && errno == EAGAIN)
		return 0;
	if (len <= 0) {
		put_time(recorder, RECORDING_UNPLUGGED, now);
		fputc('\n', recorder->out);
		return -ENODEV;
	}
	if (recorder->device->transport == PUBSCAN_TRANSPORT_KEYBOARD) {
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
