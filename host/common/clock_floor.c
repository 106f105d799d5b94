// SPDX-License-Identifier: MIT
/*
 * The file's first line is its format. The second has the id of the boot that wrote it, the latest
 * time seen by then, and the latest time of the boots before that one.
 */
#include "clock_floor.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <systemd/sd-id128.h>

#include "textfile.h"

#define FORMAT "pubscan clock 1\n"
/* 1 January 2026. */
#define WRITTEN 1767225600
/* A clock that ran fast may be set back a little. */
#define TOLERANCE_S 3600

static const char *this_boot(char text[SD_ID128_STRING_MAX])
{
	sd_id128_t id = SD_ID128_NULL;

	sd_id128_get_boot(&id);
	return sd_id128_to_string(id, text);
}

static void make_path(char path[PATH_MAX], const char *name)
{
	snprintf(path, PATH_MAX, "%s/%s", getenv("STATE_DIRECTORY") ?: "/var/lib/pubscan", name);
}

/* The latest time that an earlier boot saw, or 0. */
static long long last_boots_time(void)
{
	char path[PATH_MAX], boot[SD_ID128_STRING_MAX], *at;
	CLEANUP(freep) char *text = NULL;
	long long latest;
	bool same_boot;

	make_path(path, "clock");
	if (textfile_read(path, 256, &text) < 0 || strncmp(text, FORMAT, strlen(FORMAT)) != 0)
		return 0;
	at = text + strlen(FORMAT);
	same_boot = strncmp(at, this_boot(boot), sizeof(boot) - 1) == 0;
	latest = strtoll(at + strcspn(at, " "), &at, 10);
	return same_boot ? strtoll(at, NULL, 10) : latest;
}

time_t clock_floor(void)
{
	long long last = last_boots_time();

	return last > WRITTEN + TOLERANCE_S ? (time_t)(last - TOLERANCE_S) : WRITTEN;
}

int clock_floor_save(void)
{
	char path[PATH_MAX], new_path[PATH_MAX], boot[SD_ID128_STRING_MAX];
	long long last = last_boots_time(), now = time(NULL);
	CLEANUP(closep) int fd = -1;

	if (!getenv("STATE_DIRECTORY"))
		return 0;
	make_path(path, "clock");
	make_path(new_path, "clock.new");
	fd = open(new_path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
	/* The command line reads it too, whatever the daemon's umask. */
	if (fd < 0 || fchmod(fd, 0644) < 0 ||
	    dprintf(fd, FORMAT "%s %lld %lld\n", this_boot(boot), now > last ? now : last, last) <
		    0 ||
	    fsync(fd) < 0 || rename(new_path, path) < 0)
		return -errno;
	return 0;
}
