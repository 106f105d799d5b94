// SPDX-License-Identifier: MIT
#include <limits.h>

#include "host/common/clock_floor.h"
#include "fuzz.h"

/* 18 December 2026, and the first day of that year. */
#define NOW 1797584400
#define WRITTEN 1767225600

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct clock_reading now = { .time = NOW, .uptime = 60 };
	char folder[] = "/tmp/pubscan-clock-XXXXXX", path[PATH_MAX];
	bool is_ready = mkdtemp(folder) && setenv("STATE_DIRECTORY", folder, true) == 0;
	time_t floor;

	snprintf(path, sizeof(path), "%s/clock", folder);
	is_ready = is_ready && symlink(as_file(data, size), path) == 0;
	memset(now.boot, 'b', sizeof(now.boot) - 1);
	floor = clock_floor_at(&now);
	unlink(path);
	rmdir(folder);
	assert(is_ready && floor >= WRITTEN);
	return 0;
}
