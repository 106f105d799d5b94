// SPDX-License-Identifier: MIT
#include "state_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <sys/stat.h>

bool state_file_path(char path[PATH_MAX], const char *name)
{
	const char *folder = getenv("STATE_DIRECTORY");

	return snprintf(path, PATH_MAX, "%s/%s", folder ?: "/var/lib/pubscan", name) < PATH_MAX &&
	       folder;
}

int file_replace(const char *path, mode_t mode, void (*write)(FILE *out, void *data), void *data)
{
	char new_path[PATH_MAX + sizeof(".new")];
	CLEANUP(fclosep) FILE *out = NULL;
	CLEANUP(closep) int folder = -1;
	int error;

	snprintf(new_path, sizeof(new_path), "%s.new", path);
	out = fopen(new_path, "we");
	if (!out || fchmod(fileno(out), mode) < 0)
		return -errno;
	write(out, data);
	if (fflush(out) || ferror(out) || fsync(fileno(out)) < 0 || rename(new_path, path) < 0) {
		error = errno ?: EIO;
		unlink(new_path);
		return -error;
	}
	folder = open(dirname(new_path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	return folder < 0 || fsync(folder) < 0 ? -errno : 0;
}

int state_file_replace(const char *name, mode_t mode, void (*write)(FILE *out, void *data),
		       void *data)
{
	char path[PATH_MAX];

	return state_file_path(path, name) ? file_replace(path, mode, write, data) : 0;
}
