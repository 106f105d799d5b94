// SPDX-License-Identifier: MIT
#include <string.h>

#include "host/device/input_node.h"
#include "host/settings/match.h"
#include "checks.h"

static const struct {
	const char *id, *name;
} vendors[] = {
	{ "05e0", "Zebra" },	{ "05f9", "Datalogic" }, { "065a", "Opticon" },
	{ "067e", "Intermec" }, { "0c2e", "Honeywell" }, { "0db5", "Access-IS" },
	{ "1eab", "Newland" },
};

static void note_unlisted(struct checkup *checkup, const struct device *device, const char *vendor)
{
	bool is_port = device->transport == PUBSCAN_TRANSPORT_SERIAL;
	struct input_facts facts = { 0 };
	char details[DEVICE_TEXT_MAX + 32] = "";

	/* Most users may not open a keyboard, and then get the note without these. */
	if (input_node_ask(device, &facts) >= 0)
		snprintf(details, sizeof(details), ", version %04x, %s", facts.version, facts.name);
	report_note(checkup, "",
		    "%s (%s%s) is from %s, but not listed; if it is a scanner, %srun "
		    "'sudo pubscan learn%s%s'",
		    device->node, device->usb, details, vendor,
		    facts.grabbed ? "end the program that has grabbed it, and " : "",
		    is_port ? " --serial " : "", is_port ? device->node : "");
}

/* No problem is counted, since these vendors also make keyboards and scales. */
static void note_if_unlisted(void *data, const struct device *device)
{
	struct checkup *checkup = data;

	if (device->listed || match_section(device, checkup->settings))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(vendors); i++)
		if (strncmp(device->usb, vendors[i].id, 4) == 0)
			note_unlisted(checkup, device, vendors[i].name);
}

void check_unlisted_devices(struct checkup *checkup)
{
	CLEANUP(udev_unrefp) struct udev *udev = udev_new();

	checkup->check = "devices";
	if (udev && checkup->settings && !checkup->settings->is_partial)
		device_enumerate(udev, note_if_unlisted, checkup);
}
