// SPDX-License-Identifier: MIT
#include "known_scanner.h"

#include <string.h>

#include "daemon/common/log.h"
#include "host/event/bus.h"

/* Past this many, unplugged scanners that no one claims are forgotten, the oldest first. */
#define KNOWN_MAX 256

static const struct {
	const char *name;
	const char *fault;
} counters[N_COUNTERS] = {
	[COUNTER_SCANS] = { "scans", NULL },
	[COUNTER_LOST] = { "lost", "scans lost to a full queue" },
	[COUNTER_OVERSIZE] = { "oversize", "device's fault: frames dropped as too long" },
	[COUNTER_FRAGMENTS] = { "fragments", "device's fault: scans cut short" },
	[COUNTER_LINE_ERRORS] = { "line_errors", "frames dropped for line errors or overruns" },
	[COUNTER_DISABLED] = { "disabled", NULL },
	[COUNTER_NOT_RETYPED] = { "not_retyped", "scans that the desktop's layout cannot type" },
	[COUNTER_PERIODICALS] = { "serials", NULL },
	[COUNTER_NO_ADDON] = { "no_addon", NULL },
	[COUNTER_UNLISTED] = { "unlisted", NULL },
	[COUNTER_ADDONS_GLUED] = { "addons_glued", NULL },
	[COUNTER_ADDONS_APART] = { "addons_apart", NULL },
	[COUNTER_ADDONS_LATE] = { "addons_late", NULL },
};

struct known_scanner *known_find(struct known_scanners *all, const char *id)
{
	struct known_scanner *known;

	LIST_FOREACH(known, all, link)
		if (strcmp(known->id, id) == 0)
			return known;
	return NULL;
}

static void known_free(struct known_scanner *known)
{
	LIST_REMOVE(known, link);
	free(known->path);
	free(known);
}

static void forget_oldest(struct known_scanners *all)
{
	struct known_scanner *known, *oldest = NULL;
	size_t count = 0;

	LIST_FOREACH(known, all, link) {
		count++;
		if (!known->plugged_in && !known->claimed && !known->reserved)
			oldest = known;
	}
	if (count >= KNOWN_MAX && oldest)
		known_free(oldest);
}

struct known_scanner *known_get(struct known_scanners *all, const char *id)
{
	struct known_scanner *known = known_find(all, id);

	if (known)
		return known;
	forget_oldest(all);
	known = calloc(1, sizeof(*known));
	if (!known || sd_bus_path_encode(BUS_SCANNERS, id, &known->path) < 0) {
		free(known);
		return NULL;
	}
	snprintf(known->id, sizeof(known->id), "%s", id);
	LIST_INSERT_HEAD(all, known, link);
	return known;
}

void known_free_all(struct known_scanners *all)
{
	for (struct known_scanner *known = LIST_FIRST(all), *next; known; known = next) {
		next = LIST_NEXT(known, link);
		known_free(known);
	}
}

void known_count(struct known_scanner *known, enum counter counter, u64 more)
{
	u64 *count = &known->counts[counter];

	if (counters[counter].fault && log_is_due(*count, *count + more))
		log_warning("%s: %s: %llu so far", known->id, counters[counter].fault,
			    *count + more);
	*count += more;
}

void known_add_reader_counts(struct known_scanner *known, struct pubscan_counters *seen,
			     const struct pubscan_counters *now)
{
	known_count(known, COUNTER_SCANS, now->scans - seen->scans);
	known_count(known, COUNTER_LOST, now->lost - seen->lost);
	known_count(known, COUNTER_OVERSIZE, now->oversize - seen->oversize);
	known_count(known, COUNTER_FRAGMENTS, now->fragments - seen->fragments);
	known_count(known, COUNTER_LINE_ERRORS, now->line_errors - seen->line_errors);
	*seen = *now;
}

const char *known_counter_name(enum counter counter)
{
	return counters[counter].name;
}
