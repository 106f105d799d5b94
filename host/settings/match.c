// SPDX-License-Identifier: MIT
#include "match.h"

#include <string.h>
#include <sys/stat.h>

bool match_node(const struct device *device, const char *node)
{
	char link[DEVICE_PATH_MAX];
	struct stat st;

	snprintf(link, sizeof(link), " %s ", node);
	if (stat(node, &st) < 0)
		return strstr(device->links, link);
	return S_ISCHR(st.st_mode) && st.st_rdev == device->number;
}

/* 0 if the section is not meant for the device. The more exactly it names it, the higher. */
static unsigned int section_score(const struct device *device,
				  const struct scanner_settings *section)
{
	if (*section->usb && strcasecmp(section->usb, device->usb) != 0)
		return 0;
	if (*section->serial_number &&
	    strcasecmp(section->serial_number, device->serial_number) != 0)
		return 0;
	if (*section->port && strcmp(section->port, device->port) != 0 &&
	    !(*section->port == '/' && device->transport == PUBSCAN_TRANSPORT_SERIAL &&
	      match_node(device, section->port)))
		return 0;
	if (section->transport && section->transport != device->transport)
		return 0;
	return (*section->serial_number ? 8 : 0) + (*section->port ? 4 : 0) +
	       (*section->usb ? 2 : 0) + (section->transport ? 1 : 0);
}

const struct scanner_settings *match_section(const struct device *device,
					     const struct settings *settings)
{
	const struct scanner_settings *best = NULL;
	unsigned int best_score = 0;

	for (size_t i = 0; i < settings->n_scanners; i++) {
		unsigned int score = section_score(device, &settings->scanners[i]);

		if (score > best_score) {
			best = &settings->scanners[i];
			best_score = score;
		}
	}
	return best;
}

const struct scanner_settings *match_settings(const struct device *device,
					      const struct settings *settings)
{
	const struct scanner_settings *section = match_section(device, settings);

	if (section)
		return section->ignore ? NULL : section;
	return device->listed ? &settings->defaults : NULL;
}

void match_id(const struct device *device, const struct scanner_settings *settings,
	      unsigned int twin, char id[SCANNER_ID_MAX + 1])
{
	const char *port = device->port + (strncmp(device->port, "/dev/", 5) == 0 ? 5 : 0);
	char text[4 * SETTING_MAX];
	size_t len, cut;

	/* A section for a whole model can match several scanners, so its name is no id. */
	if (*settings->serial_number || *settings->port)
		len = sprintf(text, "%s", settings->name);
	else if (!*device->usb)
		len = sprintf(text, "%s-%s", device->bus, port);
	else if (*device->serial_number)
		len = sprintf(text, "%s-%s-%s", device->bus, device->usb, device->serial_number);
	else
		len = sprintf(text, "%s-%s-port-%s", device->bus, device->usb, port);
	if (twin)
		len += sprintf(text + len, "-port-%s", port);
	if (twin > 1)
		len += sprintf(text + len, "-%u", twin);

	/* A long id loses its start, since it is the end that tells scanners apart. */
	cut = len > SCANNER_ID_MAX ? len - SCANNER_ID_MAX : 0;
	for (size_t i = cut; i < len; i++)
		id[i - cut] = strchr(SCANNER_NAME_CHARACTERS, text[i]) ? text[i] : '-';
	id[len - cut] = '\0';
}
