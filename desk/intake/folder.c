// SPDX-License-Identifier: MIT
#include "folder.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

#include "core/common/folder.h"
#include "core/deliveries/load.h"

static int open_folder(const char *folder)
{
	int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

int folder_check_note(const char *folder, const char *name)
{
	CLEANUP(closep) int fd = TRY(open_folder(folder));
	struct stat status;

	return *name && !strchr(name, '/') && folder_is_list_name(name) &&
			       fstatat(fd, name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
			       !S_ISDIR(status.st_mode) ?
		       0 :
		       -ENOENT;
}

/* Moves the file @from to those that were removed, as @name or with a number after that. */
static int put_away(int folder, const char *from, const char *name)
{
	bool is_new = mkdirat(folder, FOLDER_REMOVED, 0700) == 0;
	CLEANUP(closep)
	int removed =
		openat(folder, FOLDER_REMOVED, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
	char to[NAME_MAX + 1];
	struct stat status;

	if (removed < 0 || fstat(folder, &status) < 0)
		return -errno;
	/* Whoever may write to the folder may write there. */
	if (is_new)
		fchmod(removed, status.st_mode & 0777);
	for (unsigned int number = 0;; number++) {
		snprintf(to, sizeof(to), "%.240s%s%.0u", name, number ? "." : "", number);
		if (faccessat(removed, to, F_OK, AT_SYMLINK_NOFOLLOW) < 0)
			return renameat(folder, from, removed, to) < 0 ? -errno : 0;
	}
}

static int write_draft(int folder, const char *draft, void (*write)(FILE *out, const void *data),
		       const void *data)
{
	int fd = openat(folder, draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	CLEANUP(fclosep) FILE *out = fd < 0 ? NULL : fdopen(fd, "w");

	if (!out) {
		closep(&fd);
		return -errno;
	}
	write(out, data);
	/* The daemon is another user, whatever the umask. */
	return fflush(out) || ferror(out) || fchmod(fd, 0644) < 0 || fsync(fd) < 0 ?
		       -(errno ?: EIO) :
		       0;
}

/* The new rows first take the old note's place, so that both never count, and never neither. */
static int put_in_place(int folder, const char *draft, const char *name, const char *replaces)
{
	if (!replaces)
		return renameat(folder, draft, folder, name) < 0 ? -errno : 0;
	if (renameat2(folder, draft, folder, replaces, RENAME_EXCHANGE) < 0 &&
	    (errno != EINVAL || renameat(folder, draft, folder, replaces) < 0))
		return -errno;
	put_away(folder, draft, replaces);
	return renameat(folder, replaces, folder, name) < 0 ? -errno : 0;
}

int folder_save(const char *folder, const char *name, const char *replaces,
		void (*write)(FILE *out, const void *data), const void *data)
{
	CLEANUP(closep) int fd = TRY(open_folder(folder));
	char draft[48];
	int r;

	snprintf(draft, sizeof(draft), ".new-%d-%llx", gettid(),
		 (unsigned long long)clock_ns(CLOCK_REALTIME));
	r = write_draft(fd, draft, write, data) ?: put_in_place(fd, draft, name, replaces);
	unlinkat(fd, draft, 0);
	return r ?: fsync(fd) < 0 ? -errno : 0;
}

int folder_remove(const char *folder, const char *name)
{
	CLEANUP(closep) int fd = TRY(open_folder(folder));

	TRY(folder_check_note(folder, name));
	TRY(put_away(fd, name, name));
	return fsync(fd) < 0 ? -errno : 0;
}
