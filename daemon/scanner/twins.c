// SPDX-License-Identifier: MIT
/*
 * When two devices first ask for one id, it stays with the one that has it, for good. A symbolic
 * link in the state folder, named after the id, says which that is: by its USB socket, or by its
 * transport if both are parts of one device.
 */
#include "twins.h"

#include <errno.h>
#include <string.h>

#include "host/common/state_file.h"

/* The 1 is the version of this format. */
#define LINK_PREFIX "twin1-"

static bool make_path(char path[PATH_MAX], const char *id)
{
	char name[sizeof(LINK_PREFIX) + SCANNER_ID_MAX];

	snprintf(name, sizeof(name), LINK_PREFIX "%s", id);
	return state_file_path(path, name);
}

static bool belongs_to_another(const char *id, const struct device *device)
{
	char path[PATH_MAX], owner[DEVICE_TEXT_MAX] = "";

	return make_path(path, id) && readlink(path, owner, sizeof(owner) - 1) > 0 &&
	       strcmp(owner, device->port) != 0 &&
	       strcmp(owner, transport_name(device->transport)) != 0;
}

static void remember_owner(const char *id, const struct device *owner, const struct device *twin)
{
	const char *mark = NULL;
	char path[PATH_MAX];

	if (strcmp(owner->port, twin->port) != 0)
		mark = owner->port;
	else if (owner->transport != twin->transport)
		mark = transport_name(owner->transport);
	/* An owner that has gone is this same scanner, moved before udev told of its leaving. */
	if (mark && *mark && access(owner->syspath, F_OK) == 0 && make_path(path, id) &&
	    symlink(mark, path) < 0 && errno != EEXIST)
		log_warning("%s: cannot note which twin has this id: %s", id, strerror(errno));
}

static const struct scanner *find_by_id(struct scanner_set *set, const char *id)
{
	return scanner_find(set, known_find(&set->known, id));
}

void twins_choose_id(struct scanner_set *set, const struct device *device,
		     const struct scanner_settings *settings, char id[SCANNER_ID_MAX + 1])
{
	const struct scanner *owner;
	unsigned int twin = 0;

	match_id(device, settings, twin, id);
	owner = find_by_id(set, id);
	if (owner)
		remember_owner(id, &owner->device, device);
	else if (!belongs_to_another(id, device))
		return;
	do {
		match_id(device, settings, ++twin, id);
	} while (find_by_id(set, id));
}
