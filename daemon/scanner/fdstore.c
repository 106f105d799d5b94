// SPDX-License-Identifier: MIT
#include "fdstore.h"

#include <errno.h>
#include <linux/major.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <systemd/sd-daemon.h>

#define BARRIER_US 2000000
/* Starts the name of a file in memory. No scanner's id has it. */
#define MEMORY_MARK '+'

void fdstore_add(const char *id, struct reader_fds fds)
{
	char state[64 + SCANNER_ID_MAX];
	int r;

	/* Without FDPOLL=0, systemd would close an unplugged scanner's queue unread. */
	snprintf(state, sizeof(state), "FDSTORE=1\nFDPOLL=0\nFDNAME=%s", id);
	r = sd_pid_notify_with_fds(0, false, state, (int[]){ fds.device, fds.queue },
				   fds.queue < 0 ? 1 : 2);
	if (r < 0)
		log_bug(r, "hand a descriptor to systemd");
}

void fdstore_remove(const char *id)
{
	if (sd_notifyf(false, "FDSTOREREMOVE=1\nFDNAME=%s", id) > 0)
		sd_notify_barrier(false, BARRIER_US);
}

int fdstore_new_memory(const char *name)
{
	int fd = memfd_create(name, MFD_CLOEXEC);
	char marked[SCANNER_ID_MAX + 1];

	if (fd < 0)
		return -errno;
	snprintf(marked, sizeof(marked), "%c%s", MEMORY_MARK, name);
	fdstore_add(marked, (struct reader_fds){ fd, -1 });
	return fd;
}

int fdstore_find_memory(const char *name)
{
	char **names = NULL;
	int count = sd_listen_fds_with_names(false, &names), fd = -1;

	for (int i = 0; i < count; i++) {
		if (names[i][0] == MEMORY_MARK && strcmp(names[i] + 1, name) == 0)
			fd = SD_LISTEN_FDS_START + i;
		free(names[i]);
	}
	free(names);
	return fd;
}

/* Gathers the descriptors named @id, and strikes them from @names. */
static struct reader_fds gather(char **names, int count, const char *id)
{
	struct reader_fds fds = { -1, -1 };

	for (int i = 0; i < count; i++) {
		int fd = SD_LISTEN_FDS_START + i, *slot = &fds.device;
		struct stat st;

		if (strcmp(names[i], id) != 0)
			continue;
		if (fstat(fd, &st) == 0 && major(st.st_rdev) == MISC_MAJOR)
			slot = &fds.queue;
		closep(slot);
		*slot = fd;
		names[i][0] = '\0';
	}
	return fds;
}

void fdstore_inherit(const char *first,
		     void (*take)(void *data, const char *id, struct reader_fds fds), void *data)
{
	char **names = NULL;
	int count = sd_listen_fds_with_names(true, &names);

	for (int i = -1; i < count; i++) {
		char id[SCANNER_ID_MAX + 1];
		struct reader_fds fds;

		snprintf(id, sizeof(id), "%s", i < 0 ? first : names[i]);
		if (!*id || *id == MEMORY_MARK)
			continue;
		fds = gather(names, count, id);
		if (fds.device >= 0 || fds.queue >= 0)
			take(data, id, fds);
	}
	for (int i = 0; i < count; i++)
		free(names[i]);
	free(names);
}
