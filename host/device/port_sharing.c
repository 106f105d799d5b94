// SPDX-License-Identifier: MIT
#include "port_sharing.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "host/common/textfile.h"

#define OPEN_FLAGS (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

/* Whether a live process has a UUCP lock file on the port, as minicom and Java programs leave. */
static bool has_lock_file(const char *path)
{
	CLEANUP(freep) char *real = realpath(path, NULL), *text = NULL;
	char lock[PATH_MAX];
	long pid;

	snprintf(lock, sizeof(lock), "/run/lock/LCK..%s", basename(real ?: path));
	if (textfile_read(lock, 256, &text) < 0)
		return false;
	pid = strtol(text, NULL, 10);
	return pid > 0 && (kill((pid_t)pid, 0) == 0 || errno == EPERM);
}

static int open_unless_locked(const char *path)
{
	int fd = open(path, OPEN_FLAGS), exclusive = 0, r;

	if (fd < 0)
		return -errno;
	/* TIOCEXCL does not keep root out, so ask. */
	if (ioctl(fd, TIOCGEXCL, &exclusive) < 0)
		r = -errno;
	else
		r = exclusive || flock(fd, LOCK_EX | LOCK_NB) < 0 ? -EBUSY : fd;
	if (r < 0)
		close(fd);
	return r;
}

/* The references to the module that drives the port, or -1 if it is not a module. */
static long count_driver_users(const char *path)
{
	CLEANUP(freep) char *text = NULL;
	char file[PATH_MAX];
	struct stat st;

	if (stat(path, &st) < 0)
		return -1;
	snprintf(file, sizeof(file), "/sys/dev/char/%u:%u/device/driver/module/refcnt",
		 major(st.st_rdev), minor(st.st_rdev));
	return textfile_read(file, 4096, &text) < 0 ? -1 : strtol(text, NULL, 10);
}

/*
 * A port that is open holds its driver's module. So if opening it took more references than
 * opening it once more does, it was closed before.
 */
static bool was_closed(const char *path, long users_before)
{
	long users = count_driver_users(path);
	CLEANUP(closep) int second = open(path, OPEN_FLAGS);

	return second >= 0 && users - users_before > count_driver_users(path) - users;
}

int port_sharing_open(const char *path, bool *is_first)
{
	long users = count_driver_users(path);
	int fd = has_lock_file(path) ? -EBUSY : open_unless_locked(path);

	*is_first = fd >= 0 && (users == 0 || (users > 0 && was_closed(path, users)));
	return fd;
}

/*
 * The kernel forgets a tty's window size at the last close, and a scanner has no use for one. If a
 * size outlives our close, someone else has the port open.
 */
int port_sharing_reopen(int fd, const char *path)
{
	struct winsize old = { 0 }, marked, now = { 0 };

	ioctl(fd, TIOCGWINSZ, &old);
	marked = old;
	marked.ws_xpixel = old.ws_xpixel % 0x7fff + 1;
	ioctl(fd, TIOCSWINSZ, &marked);
	close(fd);

	fd = open_unless_locked(path);
	if (fd < 0 || ioctl(fd, TIOCGWINSZ, &now) < 0 || now.ws_xpixel != marked.ws_xpixel)
		return fd;
	ioctl(fd, TIOCSWINSZ, &old);
	close(fd);
	return -EBUSY;
}
