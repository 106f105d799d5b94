// SPDX-License-Identifier: MIT
#include "classify.h"

#include <string.h>

#include "log.h"
#include "match.h"

static bool anything_is_retyped(const struct settings *settings)
{
	for (size_t i = 0; i < settings->n_scanners; i++)
		if (settings->scanners[i].keyboard == KEYBOARD_RETYPE)
			return true;
	return settings->defaults.keyboard == KEYBOARD_RETYPE;
}

int classify(const char *config_path)
{
	CLEANUP(udev_unrefp) struct udev *udev = udev_new();
	CLEANUP(udev_device_unrefp)
	struct udev_device *asked = udev_device_new_from_environment(udev);
	CLEANUP(settings_freep) struct settings *settings = NULL;
	struct device device;

	if (!asked) {
		log_error("--classify is for udev, which describes a device in the environment");
		return 2;
	}
	/* With faulty settings a listed scanner still starts the daemon, which logs the faults. */
	settings_load(&settings, config_path, NULL, NULL);
	if (strcmp(udev_device_get_sysname(asked), "uinput") == 0)
		printf("PUBSCAN_RETYPE=%d\n", settings && anything_is_retyped(settings));
	else
		printf("PUBSCAN_SCANNER=%d\n",
		       device_describe(&device, asked) &&
			       (settings ? match_settings(&device, settings) != NULL :
					   device.listed));
	return 0;
}
