// SPDX-License-Identifier: MIT
#include "path_watch.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdalign.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>

#define NAME_EVENTS (IN_CREATE | IN_DELETE | IN_MOVED_FROM | IN_MOVED_TO | IN_ATTRIB)
#define WRITE_EVENTS (IN_MODIFY | IN_CLOSE_WRITE)
/* As many as the kernel follows. */
#define LINKS_MAX 40
/* An editor may keep a file open long after it has saved it. */
#define WRITE_PAUSE_NS (2 * NS_PER_S)

/* With no @name, it is all that matters in the folder, or the watched file itself. */
struct step {
	int wd;
	unsigned int tag;
	char name[NAME_MAX + 1];
};

struct open_write {
	u64 last_ns;
	unsigned int tags;
	char name[NAME_MAX + 1];
};

#define FOR_EACH(type, each, buffer)              \
	for (type *each = (void *)(buffer).bytes; \
	     each && (char *)each < (buffer).bytes + (buffer).len; each++)

/* One path that is being followed. */
struct walk {
	struct path_watch *watch;
	unsigned int tag;
	int links;
	int error;
};

static void add_step(struct walk *walk, const char *place, const char *name, u32 events)
{
	struct step step = { inotify_add_watch(walk->watch->fd, place, events | IN_MASK_ADD),
			     walk->tag, "" };

	/* A folder on the way may be closed to us, and one that has just gone is a change. */
	if (step.wd < 0) {
		if (errno != EACCES && errno != ENOENT && errno != ENOTDIR)
			walk->error = -errno;
		return;
	}
	snprintf(step.name, sizeof(step.name), "%s", name);
	FOR_EACH(struct step, known, walk->watch->steps)
		if (memcmp(known, &step, sizeof(step)) == 0)
			return;
	if (buffer_append(&walk->watch->steps, &step, sizeof(step)) < 0)
		walk->error = -ENOMEM;
}

/* Goes from the folder @place along @path, and leaves in @place where that ends. */
static bool follow(struct walk *walk, char place[PATH_MAX], const char *path)
{
	if (*path == '/')
		snprintf(place, PATH_MAX, "/.");
	for (size_t len; *(path += strspn(path, "/")); path += len) {
		char name[NAME_MAX + 1], next[PATH_MAX], target[PATH_MAX];
		struct stat status = { 0 };
		ssize_t link_len;

		len = strcspn(path, "/");
		snprintf(name, sizeof(name), "%.*s", (int)len, path);
		if (snprintf(next, sizeof(next), "%s/%s", place, name) >= PATH_MAX)
			return false;
		add_step(walk, place, name, NAME_EVENTS);
		if (lstat(next, &status) < 0 || S_ISREG(status.st_mode))
			add_step(walk, place, name, WRITE_EVENTS);
		if (!S_ISLNK(status.st_mode)) {
			memcpy(place, next, PATH_MAX);
			continue;
		}
		link_len = readlink(next, target, sizeof(target) - 1);
		if (link_len < 0 || ++walk->links > LINKS_MAX)
			return false;
		target[link_len] = '\0';
		if (!follow(walk, place, target))
			return false;
	}
	return true;
}

/* A file may also be written through another of its names, or from under a bind mount. */
static void add_file(struct walk *walk, const char *path)
{
	add_step(walk, path, "", WRITE_EVENTS | IN_ATTRIB);
}

static void add_folder(struct walk *walk, const char *path, DIR *folder)
{
	for (const struct dirent *entry; (entry = readdir(folder));) {
		char place[PATH_MAX];
		struct stat status;

		if (!walk->watch->matters(entry->d_name) ||
		    fstatat(dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) < 0 ||
		    S_ISDIR(status.st_mode) || (S_ISREG(status.st_mode) && status.st_nlink == 1))
			continue;
		walk->links = 0;
		snprintf(place, sizeof(place), "%s", path);
		if (follow(walk, place, entry->d_name))
			add_file(walk, place);
	}
}

static int add_path(struct path_watch *watch, const char *path, unsigned int tag)
{
	struct walk walk = { .watch = watch, .tag = tag };
	char place[PATH_MAX] = ".";
	struct stat status;
	DIR *folder;

	/* What others write to /dev/null is no change. */
	if (!follow(&walk, place, path) || stat(place, &status) < 0 || S_ISCHR(status.st_mode))
		return walk.error;
	add_step(&walk, place, "", NAME_EVENTS | WRITE_EVENTS);
	folder = opendir(place);
	if (folder) {
		add_folder(&walk, place, folder);
		closedir(folder);
	}
	return walk.error;
}

static bool has_wd(const struct path_watch *watch, int wd)
{
	FOR_EACH(struct step, step, watch->steps)
		if (step->wd == wd)
			return true;
	return false;
}

int path_watch_set(struct path_watch *watch, const char *const *paths, size_t count)
{
	struct buffer former = watch->steps;
	int r = 0;

	watch->steps = (struct buffer){ 0 };
	for (size_t i = 0; i < count; i++)
		r = (paths[i] ? add_path(watch, paths[i], 1U << i) : 0) ?: r;
	FOR_EACH(struct step, step, former)
		if (!has_wd(watch, step->wd))
			inotify_rm_watch(watch->fd, step->wd);
	free(former.bytes);
	return r;
}

static struct open_write *find_write(const struct path_watch *watch, const char *name)
{
	FOR_EACH(struct open_write, write, watch->writes)
		if (strcmp(write->name, name) == 0)
			return write;
	return NULL;
}

static void end_write(struct path_watch *watch, struct open_write *write)
{
	watch->changes |= write->tags;
	watch->writes.len -= sizeof(*write);
	memmove(write, watch->writes.bytes + watch->writes.len, sizeof(*write));
}

static unsigned int tags_of(const struct path_watch *watch, int wd, const char *name)
{
	unsigned int tags = 0;

	FOR_EACH(struct step, step, watch->steps)
		if (step->wd == wd &&
		    (*step->name ? strcmp(step->name, name) == 0 : !*name || watch->matters(name)))
			tags |= step->tag;
	return tags;
}

static void take_event(struct path_watch *watch, const struct inotify_event *event)
{
	struct open_write begun = { clock_ns(CLOCK_MONOTONIC), 0, "" }, *write;

	snprintf(begun.name, sizeof(begun.name), "%s", event->len ? event->name : "");
	begun.tags = event->mask & IN_Q_OVERFLOW ? ~0U : tags_of(watch, event->wd, begun.name);
	if (!begun.tags)
		return;
	write = find_write(watch, begun.name);
	if (write && event->mask & (IN_MODIFY | IN_ATTRIB)) {
		write->last_ns = begun.last_ns;
		write->tags |= begun.tags;
		return;
	}
	if (write)
		end_write(watch, write);
	if (!(event->mask & IN_MODIFY) || buffer_append(&watch->writes, &begun, sizeof(begun)) < 0)
		watch->changes |= begun.tags;
}

int path_watch_read(struct path_watch *watch)
{
	alignas(struct inotify_event) char bytes[4096];
	int wait_ms = -1;
	ssize_t len;

	while ((len = read(watch->fd, bytes, sizeof(bytes))) > 0) {
		for (char *at = bytes; at < bytes + len;) {
			const struct inotify_event *event = (const void *)at;

			take_event(watch, event);
			at += sizeof(*event) + event->len;
		}
	}
	for (size_t i = watch->writes.len / sizeof(struct open_write); i--;) {
		struct open_write *write = (struct open_write *)watch->writes.bytes + i;
		int left_ms = ms_until(write->last_ns + WRITE_PAUSE_NS);

		if (!left_ms)
			end_write(watch, write);
		else if (wait_ms < 0 || left_ms < wait_ms)
			wait_ms = left_ms;
	}
	return wait_ms;
}

bool path_watch_is_being_written(struct path_watch *watch, const char *name)
{
	path_watch_read(watch);
	return find_write(watch, name);
}

void path_watch_close(struct path_watch *watch)
{
	closep(&watch->fd);
	free(watch->steps.bytes);
	free(watch->writes.bytes);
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
