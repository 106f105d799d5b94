// SPDX-License-Identifier: MIT
#include "faults.h"

#include <stdlib.h>
#include <string.h>

/* More are reported as they come. */
#define HELD_BYTES_MAX (16 << 20)

/* Its path, cause and remedy stand at @texts. */
struct fault {
	int day;
	unsigned long line;
	size_t texts;
};

static void hold(void *data, const char *path, unsigned long line, const char *cause,
		 const char *remedy)
{
	struct faults *faults = data;
	struct fault fault = { 0, line, faults->texts.len };

	if (faults->texts.len > HELD_BYTES_MAX || buffer_append_text(&faults->texts, path) < 0 ||
	    buffer_append_text(&faults->texts, cause) < 0 ||
	    buffer_append_text(&faults->texts, remedy ?: "") < 0 ||
	    buffer_append(&faults->held, &fault, sizeof(fault)) < 0)
		faults->report(faults->data, path, line, cause, remedy);
}

struct reporter faults_reporter(struct faults *faults, const char *path)
{
	return (struct reporter){ path, faults->report ? hold : NULL, faults, faults->translate };
}

void faults_date(struct faults *faults, int day)
{
	struct fault *all = (void *)faults->held.bytes;

	for (; faults->dated < faults->held.len / sizeof(*all); faults->dated++)
		all[faults->dated].day = day;
}

static int latest_first(const void *a, const void *b)
{
	const struct fault *one = a, *other = b;

	return other->day - one->day ?: (one->texts > other->texts) - (one->texts < other->texts);
}

void faults_release(struct faults *faults)
{
	struct fault *all = (void *)faults->held.bytes;
	size_t count = faults->held.len / sizeof(*all);

	if (count)
		qsort(all, count, sizeof(*all), latest_first);
	for (size_t i = 0; i < count; i++) {
		const char *path = faults->texts.bytes + all[i].texts,
			   *cause = strchr(path, '\0') + 1, *remedy = strchr(cause, '\0') + 1;

		faults->report(faults->data, path, all[i].line, cause, *remedy ? remedy : NULL);
	}
	free(faults->held.bytes);
	free(faults->texts.bytes);
}
