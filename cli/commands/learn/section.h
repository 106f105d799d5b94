/* SPDX-License-Identifier: MIT */
/* The [scanner] section for a device that was learned, and its way into the settings file. */
#ifndef CLI_COMMANDS_LEARN_SECTION_H
#define CLI_COMMANDS_LEARN_SECTION_H

#include <limits.h>

#include "host/device/device.h"
#include "host/settings/settings.h"

/**
 * struct draft - a section
 * @old: the section that is there for the device and gets changed, or NULL for a new one
 * @path: the file that it goes into
 * @lines: the settings to write, to be freed
 * @pinned: the device is known only by the USB socket that it is in
 */
struct draft {
	const struct scanner_settings *old;
	char name[SCANNER_NAME_MAX + 1];
	char path[PATH_MAX];
	char *lines;
	bool pinned, is_drop_in;
};

/* @config and @name may be NULL. False, having printed the cause. */
bool section_draft(struct draft *draft, const char *config, const struct settings *settings,
		   const char *name, const struct device *device,
		   const struct scanner_settings *learned);

/* Replaces the file at once or not at all, and keeps all else in it. False as above. */
bool section_write(const struct draft *draft);

#endif
