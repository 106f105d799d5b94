/* SPDX-License-Identifier: MIT */
/*
 * Noticing that what a path leads to has changed: a file, or a file in a folder. Each folder and
 * link on the way is watched too, so the path may not be there yet, or come to lead elsewhere.
 */
#ifndef HOST_COMMON_PATH_WATCH_H
#define HOST_COMMON_PATH_WATCH_H

#include <limits.h>

#include "core/common/buffer.h"
#include "util.h"

/**
 * struct path_watch - starts zeroed, but for the first two
 * @fd: from inotify_init1(), not blocking. It becomes readable when something may have changed
 * @matters: whether a file of this name counts, in a folder that a path names
 * @steps: the names that are looked out for, each in its folder
 * @writes: the files that have been written to, and not yet closed
 * @changes: the tags of the paths that have changed. The caller clears it
 */
struct path_watch {
	int fd;
	bool (*matters)(const char *name);
	struct buffer steps, writes;
	unsigned int changes;
};

/*
 * Watches these paths as they now resolve, in place of any others. The one at index i has the tag
 * 1 << i, and may be NULL. Call it again after each change, and before reading the files.
 */
int path_watch_set(struct path_watch *watch, const char *const *paths, size_t count);

/* Adds to @changes. Returns after how many milliseconds it has to be called again, or -1. */
int path_watch_read(struct path_watch *watch);

/* If so, its path counts as changed once the file is closed, or left alone for two seconds. */
bool path_watch_is_being_written(struct path_watch *watch, const char *name);

void path_watch_close(struct path_watch *watch);

/* When the file, or the folder or a file in it, last changed, in nanoseconds; 0 if it is not there.
 */
u64 path_last_change(const char *path);

#endif
