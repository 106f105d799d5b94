/* SPDX-License-Identifier: MIT */
/* What decoding needs from the settings: the title list, the ISBN ranges and the profile. */
#ifndef HOST_CATALOG_H
#define HOST_CATALOG_H

#include <time.h>

#include "settings.h"

/* Flags that win over the settings; NULL where not given. */
struct catalog_overrides {
	const char *titles;
	const char *encoding;
	const char *ranges;
};

struct catalog {
	struct pubscan_titles *titles;
	struct pubscan_ranges *ranges;
	char profile[SETTING_MAX];
};

/*
 * Loads the files into a zeroed or loaded @catalog. A file that fails leaves what was there, and
 * makes the result negative. Only TITLES_PATH, the default list, may be missing.
 */
int catalog_load(struct catalog *catalog, const struct settings *settings,
		 const struct catalog_overrides *overrides, pubscan_problem_fn report, void *data);
void catalog_clear(struct catalog *catalog);

/* New options that borrow from @catalog, for the local date at @time. */
int catalog_options(const struct catalog *catalog, time_t time, struct pubscan_options **options);

/* Dates @options by the machine's time zone, as it is now. */
int catalog_set_day(struct pubscan_options *options, time_t time);

/* Whether @event, decoded with no periodicity given, is of a serial that the title list lacks. */
bool catalog_is_unlisted(const struct pubscan_event *event);

DEFINE_CLEANUP(struct pubscan_options *, pubscan_options_free)
DEFINE_CLEANUP(struct pubscan_event *, pubscan_event_free)

#endif
