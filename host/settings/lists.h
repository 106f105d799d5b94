/* SPDX-License-Identifier: MIT */
/* The lists that codes are decoded by: titles, deliveries, ISBN ranges and local codes. */
#ifndef HOST_SETTINGS_LISTS_H
#define HOST_SETTINGS_LISTS_H

#include <time.h>

#include "core/publication/options.h"
#include "settings.h"

/* Flags that win over the settings; NULL where not given. */
struct lists_overrides {
	const char *titles;
	const char *deliveries;
	const char *encoding;
	const char *columns;
	const char *ranges;
};

struct lists {
	struct pubscan_titles *titles;
	struct pubscan_deliveries *deliveries;
	struct pubscan_ranges *ranges;
	char profile[SETTING_MAX];
	char local_codes[SETTING_MAX];
	/* Only the daemon has them. */
	struct rhythm_source rhythms;
};

/* The files that are to be loaded, by the flags, the settings or default. Others may be NULL. */
struct lists_overrides lists_choose(const struct settings *settings,
				    const struct lists_overrides *overrides);

/* NULL if neither is given. */
const char *flag_or_setting(const char *flag, const char *setting);

/*
 * Loads the files into a zeroed or loaded @lists. A file that fails leaves what was there, and
 * makes the result negative. Only the default paths may be missing.
 */
int lists_load(struct lists *lists, const struct settings *settings,
	       const struct lists_overrides *overrides, pubscan_problem_fn report, void *data);
int lists_load_deliveries(struct lists *lists, const struct settings *settings,
			  const struct lists_overrides *overrides, pubscan_problem_fn report,
			  void *data);
void lists_clear(struct lists *lists);

/* New options that borrow from @lists, for the local date at @time. */
int lists_make_options(const struct lists *lists, time_t time, struct pubscan_options **options);

/* Sets the scan date to the day of @time in the time zone that tzset() last found. */
int options_set_local_day(struct pubscan_options *options, time_t time);

#endif
