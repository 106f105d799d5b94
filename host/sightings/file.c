// SPDX-License-Identifier: MIT
#include "file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "core/common/calendar.h"
#include "host/common/state_file.h"

#define FORMAT "pubscan sightings 1\n"

int sightings_file_read(struct history *history, const char *name, pubscan_problem_fn report,
			void *data)
{
	char path[PATH_MAX], start[sizeof(FORMAT)] = "";
	struct table_source source = { .reporter = { path, report, data, NULL } };
	int fd;

	state_file_path(path, name);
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

int sightings_visit(const struct sightings *sightings, sighting_fn visit, void *data)
{
	for (size_t i = 0; i < sightings_titles(sightings); i++) {
		const struct seen_title *title = sightings_title(sightings, i);
		const struct sighting *all = (const void *)title->sightings.bytes;

		for (size_t at = 0; at < title->sightings.len / sizeof(*all); at++) {
			char day[CALENDAR_TEXT_SIZE], gtin[GTIN_SIZE], addon[ADDON_SIZE];

			calendar_format(all[at].day, day);
			seen_title_gtin(title, all[at].edition, gtin);
			sighting_addon(&all[at], addon);
			TRY(visit(data, day, gtin, addon, all[at].count));
		}
	}
	return 0;
}

static int write_row(void *out, const char *day, const char *gtin, const char *addon, u32 count)
{
	return fprintf(out, "%s,%s+%s,%u\n", day, gtin, addon, count);
}

static void write_rows(FILE *out, void *sightings)
{
	fputs(FORMAT "date,barcode,quantity\n", out);
	sightings_visit(sightings, write_row, out);
}

int sightings_file_write(struct sightings *sightings, const char *name)
{
	return state_file_replace(name, 0600, write_rows, sightings);
}
