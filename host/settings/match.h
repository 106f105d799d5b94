/* SPDX-License-Identifier: MIT */
/* Which settings are meant for a device, and what its scanner is called. */
#ifndef HOST_SETTINGS_MATCH_H
#define HOST_SETTINGS_MATCH_H

#include "host/device/device.h"
#include "settings.h"

#define SCANNER_ID_MAX 63

/* Whether the path @node leads to @device, or will once udev has made its links. */
bool match_node(const struct device *device, const char *node);

/* The section that names the device most exactly, or NULL. */
const struct scanner_settings *match_section(const struct device *device,
					     const struct settings *settings);

/* That section, else the defaults for a listed device. NULL: leave the device alone. */
const struct scanner_settings *match_settings(const struct device *device,
					      const struct settings *settings);

/* An id that survives replugging. Where it is taken, @twin = 1, 2... gives others. */
void match_id(const struct device *device, const struct scanner_settings *settings,
	      unsigned int twin, char id[SCANNER_ID_MAX + 1]);

#endif
