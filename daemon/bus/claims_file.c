// SPDX-License-Identifier: MIT
/*
 * The first line is the bus's id and the format's version. Each further line is one claim:
 *
 * Version 1	SCANNER NAME UID
 * Version 2	SCANNER NAME UID [PURPOSE [LINGER]]
 * Version 3	SCANNER NAME UID STATE LINGER TIME [PURPOSE]
 */
#include "claims_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "daemon/common/fdstore.h"
#include "daemon/common/log.h"

#define CLAIMS_FILE "claims"
#define CLAIMS_VERSION 3
/* No connection can have it, and it still fills its place in the line. */
#define NO_NAME "-"

static int write_lines(const struct claims_file *file, int fd, const struct claim_terms *all,
		       size_t count)
{
	char id[SD_ID128_STRING_MAX];

	if (fd < 0 ||
	    dprintf(fd, "%s %d\n", sd_id128_to_string(file->bus_id, id), CLAIMS_VERSION) < 0)
		return -errno;
	for (const struct claim_terms *terms = all; terms < all + count; terms++)
		if (dprintf(fd, "%s %s %u %u %u %llu %s\n", terms->scanner,
			    *terms->name ? terms->name : NO_NAME, terms->uid, terms->state,
			    terms->linger_s, terms->time_us, terms->purpose) < 0)
			return -errno;
	return 0;
}

static int write_in_folder(const struct claims_file *file, const struct claim_terms *all,
			   size_t count)
{
	CLEANUP(closep)
	int fd = openat(file->dir, CLAIMS_FILE ".new", O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC,
			0600);

	TRY(write_lines(file, fd, all, count));
	return renameat(file->dir, CLAIMS_FILE ".new", file->dir, CLAIMS_FILE) < 0 ? -errno : 0;
}

int claims_file_write(struct claims_file *file, const struct claim_terms *all, size_t count)
{
	if (file->memory < 0 && write_in_folder(file, all, count) >= 0)
		return 0;
	unlinkat(file->dir, CLAIMS_FILE, 0);
	if (file->memory < 0)
		file->memory = TRY(fdstore_new_file(FDSTORE_OTHER CLAIMS_FILE));
	if (ftruncate(file->memory, 0) < 0 || lseek(file->memory, 0, SEEK_SET) < 0)
		return -errno;
	return write_lines(file, file->memory, all, count);
}

static bool parse_line(char *line, long version, struct claim_terms *terms)
{
	const char *words[7];

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		words[i] = strtok_r(NULL, " \n", &line) ?: "";
	*terms = (struct claim_terms){
		.uid = strtoul(words[2], NULL, 10),
		.state = version < 3 ? CLAIM_HELD : strtoul(words[3], NULL, 10),
		.linger_s = strtoul(words[4], NULL, 10),
		.time_us = version < 3 ? claims_now_us() : strtoull(words[5], NULL, 10),
	};
	snprintf(terms->scanner, sizeof(terms->scanner), "%s", words[0]);
	snprintf(terms->name, sizeof(terms->name), "%s", strcmp(words[1], NO_NAME) ? words[1] : "");
	snprintf(terms->purpose, sizeof(terms->purpose), "%s", words[version < 3 ? 3 : 6]);
	return *words[2] && terms->state <= CLAIM_RESERVED;
}

static FILE *open_saved(struct claims_file *file)
{
	int fd;

	file->memory = fdstore_take(FDSTORE_OTHER CLAIMS_FILE);
	fd = file->memory >= 0 ? dup(file->memory) :
				 openat(file->dir, CLAIMS_FILE, O_RDONLY | O_CLOEXEC);
	return fd < 0 || lseek(fd, 0, SEEK_SET) < 0 ? NULL : fdopen(fd, "r");
}

void claims_file_parse(FILE *saved, sd_id128_t bus_id, claim_terms_fn visit, void *data)
{
	char line[512], ours[SD_ID128_STRING_MAX];
	struct claim_terms terms;
	bool same_bus;
	long version;

	if (!fgets(line, sizeof(line), saved))
		return;
	version = strtol(line + strcspn(line, " "), NULL, 10);
	if (version > CLAIMS_VERSION) {
		log_warning("the claims were saved by a newer pubscand, so they end here");
		return;
	}
	same_bus = strncmp(line, sd_id128_to_string(bus_id, ours), sizeof(ours) - 1) == 0;
	while (fgets(line, sizeof(line), saved))
		if (parse_line(line, version, &terms))
			visit(data, &terms, same_bus);
}

void claims_file_read(struct claims_file *file, claim_terms_fn visit, void *data)
{
	CLEANUP(fclosep) FILE *saved = open_saved(file);

	if (saved)
		claims_file_parse(saved, file->bus_id, visit, data);
}
