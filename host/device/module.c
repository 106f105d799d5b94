// SPDX-License-Identifier: MIT
#include "module.h"

#include <errno.h>
#include <string.h>

#include "host/common/textfile.h"
#include "kmod/uapi/kernel.h"

/* The two releases with this version did not put it in the module. */
#define UNMARKED_VERSION "0.1.0"

bool module_version(char version[MODULE_VERSION_SIZE])
{
	CLEANUP(freep) char *text = NULL;

	if (access(MODULE_SYSFS, F_OK) < 0)
		return false;
	snprintf(version, MODULE_VERSION_SIZE, "%s",
		 textfile_read(MODULE_SYSFS "/version", 256, &text) < 0 ? UNMARKED_VERSION :
									  textfile_trim(text));
	return true;
}

/* One of those two does. But only an ioctl tells them apart, and few users may make it. */
bool module_marks_rereads(void)
{
	char version[MODULE_VERSION_SIZE];

	return module_version(version) && strcmp(version, UNMARKED_VERSION) != 0;
}

int module_ldisc(void)
{
	CLEANUP(freep) char *table = NULL;
	char *rest, *row;

	TRY(textfile_read("/proc/tty/ldiscs", 4096, &table));
	for (rest = table; (row = textfile_line(&rest));)
		if (strncmp(row, PUBSCAN_LDISC_NAME " ", sizeof(PUBSCAN_LDISC_NAME)) == 0)
			return (int)strtol(row + sizeof(PUBSCAN_LDISC_NAME), NULL, 10);
	return -ENOENT;
}
