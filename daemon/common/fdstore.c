// SPDX-License-Identifier: MIT
#include "fdstore.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>

#include "log.h"

#define BARRIER_US 2000000

/* What this process was started with. A name is emptied when its descriptor is taken. */
static struct {
	bool loaded;
	int count;
	char **names;
} passed;

void fdstore_add(const char *name, const int *fds, size_t count)
{
	char state[64 + FDSTORE_NAME_SIZE];
	int r;

	/* Without FDPOLL=0, systemd would close an unplugged scanner's queue unread. */
	snprintf(state, sizeof(state), "FDSTORE=1\nFDPOLL=0\nFDNAME=%s", name);
	r = sd_pid_notify_with_fds(0, false, state, fds, count);
	if (r < 0)
		log_bug(r, "hand a descriptor to systemd");
}

void fdstore_remove(const char *name)
{
	sd_notifyf(false, "FDSTOREREMOVE=1\nFDNAME=%s", name);
}

void fdstore_wait(void)
{
	sd_notify_barrier(false, BARRIER_US);
}

static int count_passed(void)
{
	if (!passed.loaded)
		passed.count = sd_listen_fds_with_names(true, &passed.names);
	passed.loaded = true;
	return passed.count;
}

int fdstore_take(const char *name)
{
	for (int i = 0; *name && i < count_passed(); i++) {
		if (strcmp(passed.names[i], name) == 0) {
			passed.names[i][0] = '\0';
			return SD_LISTEN_FDS_START + i;
		}
	}
	return -1;
}

const char *fdstore_untaken_scanner(void)
{
	for (int i = 0; i < count_passed(); i++)
		if (*passed.names[i] && *passed.names[i] != *FDSTORE_OTHER)
			return passed.names[i];
	return NULL;
}

void fdstore_drop_untaken(void)
{
	for (int i = 0; i < count_passed(); i++) {
		if (*passed.names[i]) {
			fdstore_remove(passed.names[i]);
			close(SD_LISTEN_FDS_START + i);
		}
		free(passed.names[i]);
	}
	free(passed.names);
	passed = (typeof(passed)){ .loaded = true };
}

int fdstore_new_file(const char *name)
{
	int fd = memfd_create(name, MFD_CLOEXEC);

	if (fd < 0)
		return -errno;
	fdstore_add(name, &fd, 1);
	return fd;
}

void *fdstore_map(const char *name, size_t size, bool *inherited)
{
	CLEANUP(closep) int fd = fdstore_take(name);
	struct stat st;
	bool fits = fd >= 0 && fstat(fd, &st) == 0 && st.st_size == (off_t)size;
	void *memory;

	if (inherited)
		*inherited = fits;
	if (!fits) {
		if (fd >= 0)
			fdstore_remove(name);
		closep(&fd);
		fd = fdstore_new_file(name);
		if (fd < 0 || ftruncate(fd, (off_t)size) < 0)
			return NULL;
	}
	memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	return memory == MAP_FAILED ? NULL : memory;
}
