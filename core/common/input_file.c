// SPDX-License-Identifier: MIT
#include "input_file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "key_map.h"

static int copy_pipe(int from, int to)
{
	char bytes[16384];
	off_t total = 0;

	for (ssize_t got = 1; got; total += got) {
		got = TEMP_FAILURE_RETRY(read(from, bytes, sizeof(bytes)));
		if (got < 0)
			return -errno;
		if (total + got > TABLE_FILE_MAX)
			return -EFBIG;
		if (write(to, bytes, got) != got)
			return -ENOMEM;
	}
	return lseek(to, 0, SEEK_SET) < 0 ? -errno : 0;
}

int input_file_open(const struct reporter *reporter)
{
	int fd = open(reporter->path, O_RDONLY | O_CLOEXEC | O_NOCTTY), copy, r;
	struct stat status;

	if (fd < 0)
		return problem_errno(reporter, -errno);
	if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode))
		return fd;
	copy = memfd_create("table", MFD_CLOEXEC);
	r = copy < 0 ? -errno : copy_pipe(fd, copy);
	close(fd);
	if (r == 0)
		return copy;
	if (copy >= 0)
		close(copy);
	return input_file_report(reporter, 0, r);
}

uint64_t input_file_hash(int fd, off_t *len)
{
	uint64_t hash = KEY_HASH_START;
	char bytes[16384];
	ssize_t got = 0;

	for (*len = 0; *len <= TABLE_FILE_MAX && (got = pread(fd, bytes, sizeof(bytes), *len)) > 0;
	     *len += got)
		hash = key_hash(hash, bytes, got);
	return hash;
}

int input_file_report(const struct reporter *reporter, unsigned long line, int error)
{
	if (error == -EFBIG)
		problem_report(reporter, 0, "remove the rows and columns that are not needed",
			       "the file is larger than 256 MiB, or unpacks to more");
	else if (error == -EMSGSIZE)
		problem_report(reporter, line, "shorten it", "the row is longer than 64 KiB");
	else
		return problem_errno(reporter, error);
	return -EFBIG;
}
