// SPDX-License-Identifier: MIT
#include "path_watch.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdalign.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>

#define EVENTS (IN_CLOSE_WRITE | IN_MOVED_TO | IN_MOVED_FROM | IN_DELETE | IN_CREATE | IN_ATTRIB)

int path_watch_add(struct path_watch *watch, const char *path)
{
	typeof(*watch->paths) *added = &watch->paths[watch->count];
	char folder[PATH_MAX];
	size_t len;

	if (!watch->count && (watch->fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC)) < 0)
		return -errno;
	watch->count++;
	snprintf(added->path, sizeof(added->path), "%s", path);
	for (len = strlen(added->path); len > 1 && added->path[len - 1] == '/';)
		added->path[--len] = '\0';
	added->self = inotify_add_watch(watch->fd, path, EVENTS);
	added->parent = inotify_add_watch(watch->fd, dirname(memcpy(folder, added->path, PATH_MAX)),
					  EVENTS);
	return added->parent < 0 && errno != ENOENT ? -errno : 0;
}

/* A file that was just made is empty. Its turn comes when it is closed. */
static bool is_being_written(const char *folder, const struct inotify_event *event)
{
	char path[2 * PATH_MAX];
	struct stat status;

	snprintf(path, sizeof(path), "%s/%s", folder, event->len ? event->name : "");
	return event->mask & IN_CREATE && lstat(path, &status) == 0 && S_ISREG(status.st_mode) &&
	       status.st_nlink == 1;
}

static bool take_event(struct path_watch *watch, const struct inotify_event *event)
{
	bool changed = event->mask & IN_Q_OVERFLOW;

	for (typeof(*watch->paths) *each = watch->paths; each < watch->paths + watch->count;
	     each++) {
		const char *slash = strrchr(each->path, '/');
		char folder[PATH_MAX];

		if (event->wd == each->self && !(event->mask & IN_IGNORED))
			changed |= !is_being_written(each->path, event);
		if (event->wd != each->parent || !event->len ||
		    strcmp(event->name, slash ? slash + 1 : each->path) != 0)
			continue;
		each->self = inotify_add_watch(watch->fd, each->path, EVENTS);
		changed |= !is_being_written(dirname(memcpy(folder, each->path, PATH_MAX)), event);
	}
	return changed;
}

bool path_watch_changed(struct path_watch *watch)
{
	alignas(struct inotify_event) char bytes[4096];
	bool changed = false;
	ssize_t len;

	while (watch->count && (len = read(watch->fd, bytes, sizeof(bytes))) > 0) {
		for (char *at = bytes; at < bytes + len;) {
			const struct inotify_event *event = (const void *)at;

			changed |= take_event(watch, event);
			at += sizeof(*event) + event->len;
		}
	}
	return changed;
}

void path_watch_close(struct path_watch *watch)
{
	if (watch->count)
		close(watch->fd);
	watch->count = 0;
}

static u64 change_time(int folder, const char *path)
{
	struct stat status;

	return fstatat(folder, path, &status, 0) < 0 ?
		       0 :
		       status.st_ctim.tv_sec * NS_PER_S + status.st_ctim.tv_nsec;
}

u64 path_last_change(const char *path)
{
	u64 last = change_time(AT_FDCWD, path);
	DIR *folder = opendir(path);

	for (const struct dirent *entry; folder && (entry = readdir(folder));) {
		u64 time = *entry->d_name == '.' ? 0 : change_time(dirfd(folder), entry->d_name);

		last = time > last ? time : last;
	}
	if (folder)
		closedir(folder);
	return last;
}
