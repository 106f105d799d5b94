// SPDX-License-Identifier: MIT
/*
 * The clock in microseconds outruns any scanner, and fits JSON's 53 bits. For a clock that is set
 * back, each start also reserves its numbers in the state folder: one write a boot, none a scan.
 */
#include "seq.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>

#include "daemon/common/log.h"

#define RESERVED 1000000000ULL

u64 seq_start(void)
{
	const char *dir = getenv("STATE_DIRECTORY");
	u64 start = clock_ns(CLOCK_REALTIME) / 1000, reserved;
	char path[PATH_MAX], text[32] = "";
	CLEANUP(closep) int fd = -1;

	if (!dir)
		return start;
	snprintf(path, sizeof(path), "%s/seq", dir);
	fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	reserved =
		fd >= 0 && pread(fd, text, sizeof(text) - 1, 0) > 0 ? strtoull(text, NULL, 10) : 0;
	if (reserved > start && reserved < 1ULL << 53)
		start = reserved;
	if (fd < 0 || dprintf(fd, "%020llu\n", start + RESERVED) < 0 || fsync(fd) < 0)
		log_warning("cannot write %s (%s), so seq rests on the clock alone", path,
			    strerror(errno));
	return start;
}
