// SPDX-License-Identifier: MIT
#include "module.h"

#include <errno.h>
#include <string.h>

#include "host/common/textfile.h"
#include "kmod/uapi/kernel.h"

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
