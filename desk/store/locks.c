// SPDX-License-Identifier: MIT
#include "locks.h"

#include <fcntl.h>
#include <glib.h>
#include <sys/stat.h>

/* Far from the bytes that SQLite locks. */
#define LOCKS_AT 0x50000000

/*
 * Closing any descriptor of a file ends all of SQLite's locks on it, in each thread. So one that is
 * no longer used stays open, for the next tally on that file or until there is none at all.
 */
static GMutex mutex;
static GSList *unused;
static unsigned int users;

static bool is_of_file(int fd, const char *path)
{
	struct stat one, other;

	return fstat(fd, &one) == 0 && stat(path, &other) == 0 && one.st_dev == other.st_dev &&
	       one.st_ino == other.st_ino;
}

int locks_open(const char *path)
{
	g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mutex);

	(void)locker;
	users++;
	for (GSList *each = unused; each; each = each->next) {
		int fd = *(int *)each->data;

		if (!is_of_file(fd, path))
			continue;
		g_free(each->data);
		unused = g_slist_delete_link(unused, each);
		return fd;
	}
	return open(path, O_RDONLY | O_CLOEXEC);
}

static void close_and_free(void *fd)
{
	closep(fd);
	g_free(fd);
}

void locks_close(int fd)
{
	g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mutex);

	(void)locker;
	fcntl(fd, F_OFD_SETLK, &(struct flock){ .l_type = F_UNLCK });
	unused = g_slist_prepend(unused, g_memdup2(&fd, sizeof(fd)));
	if (!--users)
		g_clear_slist(&unused, close_and_free);
}

bool locks_take(int fd, int64_t number)
{
	struct flock lock = { .l_type = F_RDLCK, .l_start = LOCKS_AT + number, .l_len = 1 };

	return fcntl(fd, F_OFD_SETLK, &lock) == 0;
}

bool locks_is_taken(int fd, int64_t number)
{
	struct flock lock = { .l_type = F_WRLCK, .l_start = LOCKS_AT + number, .l_len = 1 };

	return fcntl(fd, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}
