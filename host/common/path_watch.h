/* SPDX-License-Identifier: MIT */
/* Noticing that a file was written, or a file in a folder, even if it is not there yet. */
#ifndef HOST_COMMON_PATH_WATCH_H
#define HOST_COMMON_PATH_WATCH_H

#include <limits.h>

#include "util.h"

#define PATH_WATCH_MAX 2

/* Starts zeroed. @fd becomes readable when something may have changed. */
struct path_watch {
	int fd;
	size_t count;
	struct {
		char path[PATH_MAX];
		int parent, self;
	} paths[PATH_WATCH_MAX];
};

int path_watch_add(struct path_watch *watch, const char *path);

/* Whether one of the paths has changed since the last call. It never waits. */
bool path_watch_changed(struct path_watch *watch);

void path_watch_close(struct path_watch *watch);

/* When the file, or the folder or a file in it, last changed, in nanoseconds; 0 if it is not there.
 */
u64 path_last_change(const char *path);

#endif
