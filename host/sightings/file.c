// SPDX-License-Identifier: MIT
#include "file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "core/common/calendar.h"
#include "host/common/state_file.h"

#define NAME "sightings"
#define FORMAT "pubscan sightings 1\n"

int sightings_file_read(struct history *history, pubscan_problem_fn report, void *data)
{
	char path[PATH_MAX], start[sizeof(FORMAT)] = "";
	struct table_source source = { .reporter = { path, report, data } };
	int fd;

	state_file_path(path, NAME);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return errno == ENOENT ? -ENOENT : problem_errno(&source.reporter, -errno);
	if (pread(fd, start, sizeof(start) - 1, 0) > 0 && strcmp(start, FORMAT) == 0)
		return history_read(history, &source, fd);
	close(fd);
	if (strncmp(start, FORMAT, strlen(FORMAT) - 2) != 0) {
		problem_report(&source.reporter, 0, NULL, "this is no record of sightings");
		return -EINVAL;
	}
	problem_report(&source.reporter, 0, "upgrade pubscan, or remove the file",
		       "a newer pubscan wrote it");
	return -EPROTO;
}

int sightings_file_prepare(const struct sightings *sightings, struct buffer *copy)
{
	copy->len = 0;
	for (size_t i = 0; i < sightings_titles(sightings); i++) {
		const struct seen_title *title = sightings_title(sightings, i);

		TRY(buffer_append(copy, title, sizeof(*title)));
		TRY(buffer_append(copy, title->sightings.bytes ?: "", title->sightings.len));
	}
	return 0;
}

static void write_copy(FILE *out, void *data)
{
	const struct buffer *copy = data;

	fputs(FORMAT "date,barcode,quantity\n", out);
	for (size_t at = 0; at < copy->len;) {
		struct seen_title title;

		memcpy(&title, copy->bytes + at, sizeof(title));
		at += sizeof(title);
		for (size_t end = at + title.sightings.len; at < end;
		     at += sizeof(struct sighting)) {
			char day[CALENDAR_TEXT_SIZE], gtin[GTIN_SIZE], addon[ADDON_SIZE];
			struct sighting seen;

			memcpy(&seen, copy->bytes + at, sizeof(seen));
			calendar_format(seen.day, day);
			seen_title_gtin(&title, seen.edition, gtin);
			sighting_addon(&seen, addon);
			fprintf(out, "%s,%s+%s,%u\n", day, gtin, addon, seen.count);
		}
	}
}

int sightings_file_write(struct buffer *copy)
{
	return state_file_replace(NAME, 0600, write_copy, copy);
}
