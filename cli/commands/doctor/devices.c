// SPDX-License-Identifier: MIT
#include <string.h>

#include "host/settings/match.h"
#include "checks.h"

static const struct {
	const char *id, *name;
} vendors[] = {
	{ "05e0", "Zebra" },	{ "05f9", "Datalogic" }, { "065a", "Opticon" },
	{ "067e", "Intermec" }, { "0c2e", "Honeywell" }, { "0db5", "Access-IS" },
	{ "1eab", "Newland" },
};

/* No problem is counted, since these vendors also make keyboards and scales. */
static void note_if_unlisted(void *settings, const struct device *device)
{
	if (device->listed || match_section(device, settings))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(vendors); i++)
		if (strncmp(device->usb, vendors[i].id, 4) == 0)
			report_note(
				"%s (%s) is from %s, but not listed; if it is a scanner, run "
				"'sudo pubscan learn%s%s'",
				device->node, device->usb, vendors[i].name,
				device->transport == PUBSCAN_TRANSPORT_SERIAL ? " --serial " : "",
				device->transport == PUBSCAN_TRANSPORT_SERIAL ? device->node : "");
}

void check_unlisted_devices(const struct checkup *checkup)
{
	CLEANUP(udev_unrefp) struct udev *udev = udev_new();

	if (udev && checkup->settings)
		device_enumerate(udev, note_if_unlisted, checkup->settings);
}
