// SPDX-License-Identifier: MIT
#include "classify.h"

#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "daemon/common/log.h"
#include "host/settings/kept.h"
#include "host/settings/match.h"

#define COPY_FOLDER "/var/lib/pubscan-udev"

static bool anything_is_retyped(const struct settings *settings)
{
	for (size_t i = 0; i < settings->n_scanners; i++)
		if (settings->scanners[i].keyboard == KEYBOARD_RETYPE)
			return true;
	return settings->defaults.keyboard == KEYBOARD_RETYPE;
}

static int open_copy_folder(void)
{
	mkdir(COPY_FOLDER, 0700);
	return open(COPY_FOLDER, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

/*
 * Root keeps a copy of its own, since the settings say which devices the daemon's user gets. udev
 * asks about several at once, and only one of those runs renews it.
 */
static struct settings *read_settings(const char *path)
{
	CLEANUP(closep) int folder = path ? -1 : open_copy_folder();
	struct settings_source source = { path, folder < 0 ? NULL : COPY_FOLDER "/" KEPT_SETTINGS,
					  .only_reads = folder < 0 ||
							flock(folder, LOCK_EX | LOCK_NB) < 0 };
	struct settings *settings = NULL;

	settings_renew(&settings, &source);
	return settings;
}

static bool is_scanner(const struct device *device, const struct settings *settings)
{
	return settings ? match_settings(device, settings) != NULL : device->listed;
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
	settings = read_settings(config_path);
	if (strcmp(udev_device_get_sysname(asked), "uinput") == 0)
		printf("PUBSCAN_RETYPE=%d\n", settings && anything_is_retyped(settings));
	else
		printf("PUBSCAN_SCANNER=%d\n",
		       device_describe(&device, asked) && is_scanner(&device, settings));
	return 0;
}

struct review {
	struct udev *udev;
	const struct settings *settings;
	int status;
};

/* No other device is disturbed: on a change event X sets up a keyboard anew, layout and all. */
static void announce_if_new(void *data, const struct device *device)
{
	struct review *review = data;
	CLEANUP(udev_device_unrefp)
	struct udev_device *known = udev_device_new_from_syspath(review->udev, device->syspath);
	const char *mark = known ? udev_device_get_property_value(known, "PUBSCAN_SCANNER") : NULL;
	int r = is_scanner(device, review->settings) && strcmp(mark ?: "", "1") != 0 ?
			device_announce(device) :
			0;

	if (r < 0) {
		log_error("cannot have udev look at %s: %s", device->node, strerror(-r));
		review->status = EXIT_FAILURE;
	}
}

int reclassify(const char *config_path)
{
	CLEANUP(udev_unrefp) struct udev *udev = udev_new();
	CLEANUP(settings_freep) struct settings *settings = read_settings(config_path);
	struct review review = { udev, settings, EXIT_SUCCESS };

	return device_enumerate(udev, announce_if_new, &review) < 0 ? EXIT_FAILURE : review.status;
}
