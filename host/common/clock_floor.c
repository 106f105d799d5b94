// SPDX-License-Identifier: MIT
/*
 * The file's first line is its format. The second has the id of the boot that wrote it, the latest
 * time seen by then, and the latest time of the boots before that one.
 */
#include "clock_floor.h"

#include <string.h>
#include <systemd/sd-id128.h>

#include "state_file.h"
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

/* The latest time that an earlier boot saw, or 0. */
static long long last_boots_time(void)
{
	char path[PATH_MAX], boot[SD_ID128_STRING_MAX], *at;
	CLEANUP(freep) char *text = NULL;
	long long latest;
	bool same_boot;

	state_file_path(path, "clock");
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

static void write_times(FILE *out, void *data)
{
	long long last = last_boots_time(), now = time(NULL);
	char boot[SD_ID128_STRING_MAX];

	(void)data;
	fprintf(out, FORMAT "%s %lld %lld\n", this_boot(boot), now > last ? now : last, last);
}

int clock_floor_save(void)
{
	/* The command line reads it too. */
	return state_file_replace("clock", 0644, write_times, NULL);
}
