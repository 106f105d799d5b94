// SPDX-License-Identifier: MIT
#include "evemu.h"

#define BITS_A_LINE 64

static void put_bits(FILE *out, u64 bits)
{
	for (unsigned int at = 0; at < BITS_A_LINE; at += 8)
		fprintf(out, " %02x", (u8)(bits >> at));
	fputc('\n', out);
}

static void put_properties(FILE *out, const struct libevdev *evdev)
{
	u64 bits = 0;

	for (unsigned int property = 0; property < INPUT_PROP_CNT; property++)
		bits |= (u64)libevdev_has_property(evdev, property) << property;
	fputs("P:", out);
	put_bits(out, bits);
}

static void put_codes(FILE *out, const struct libevdev *evdev, unsigned int type)
{
	for (int first = 0; first <= libevdev_event_type_get_max(type); first += BITS_A_LINE) {
		u64 bits = 0;

		for (unsigned int bit = 0; bit < BITS_A_LINE; bit++)
			bits |= (u64)libevdev_has_event_code(evdev, type, first + bit) << bit;
		fprintf(out, "B: %02x", type);
		put_bits(out, bits);
	}
}

static void put_axes(FILE *out, const struct libevdev *evdev)
{
	for (unsigned int code = 0; code < ABS_CNT; code++) {
		const struct input_absinfo *axis = libevdev_get_abs_info(evdev, code);

		if (axis)
			fprintf(out, "A: %02x %d %d %d %d %d\n", code, axis->minimum, axis->maximum,
				axis->fuzz, axis->flat, axis->resolution);
	}
}

static void put_those_on(FILE *out, const struct libevdev *evdev, char letter, unsigned int type)
{
	for (int code = 0; code <= libevdev_event_type_get_max(type); code++)
		if (libevdev_get_event_value(evdev, type, code))
			fprintf(out, "%c: %02x 1\n", letter, code);
}

void evemu_put_description(FILE *out, const struct libevdev *evdev, const char *name)
{
	fprintf(out, "# EVEMU 1.3\nN: %s\nI: %04x %04x %04x %04x\n", name,
		libevdev_get_id_bustype(evdev), libevdev_get_id_vendor(evdev),
		libevdev_get_id_product(evdev), libevdev_get_id_version(evdev));
	put_properties(out, evdev);
	/* No device lists its EV_SYN codes. evemu gives these to all. */
	fprintf(out, "B: %02x", EV_SYN);
	put_bits(out, 1 << SYN_REPORT | 1 << SYN_CONFIG | 1 << SYN_DROPPED);
	for (unsigned int type = EV_KEY; type < EV_CNT; type++)
		put_codes(out, evdev, type);
	put_axes(out, evdev);
	put_those_on(out, evdev, 'L', EV_LED);
	put_those_on(out, evdev, 'S', EV_SW);
}

void evemu_put_event(FILE *out, const struct input_event *event)
{
	fprintf(out, " %04x %04x %04d\t# %s / %s\n", event->type, event->code, event->value,
		libevdev_event_type_get_name(event->type) ?: "?",
		libevdev_event_code_get_name(event->type, event->code) ?: "?");
}
