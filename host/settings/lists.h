/* SPDX-License-Identifier: MIT */
/* The lists that codes are decoded by: titles, deliveries, ISBN ranges and local codes. */
#ifndef HOST_SETTINGS_LISTS_H
#define HOST_SETTINGS_LISTS_H

#include <time.h>
#include <limits.h>

#include "core/publication/options.h"
#include "core/table/table.h"
#include "host/common/problems.h"
#include "list_paths.h"

/**
 * struct lists_overrides - flags that win over the settings; NULL where not given
 * @titles: one path or several, as in list_paths.h
 * @on: the day that stands for today
 * @since: an earlier day whose deliveries are wanted too, or 0
 * @until: the last such day, or 0 for today
 */
struct lists_overrides {
	const char *titles;
	const char *deliveries;
	const char *encoding;
	const char *columns;
	const char *ranges;
	const char *dates;
	const char *sheet;
	const char *on;
	int since, until;
};

struct note_cache;

/* Where a list in force was read from, and when. */
struct list_origin {
	char path[LIST_PATHS_SIZE];
	time_t loaded;
};

struct lists {
	struct pubscan_titles *titles;
	struct pubscan_deliveries *deliveries;
	struct pubscan_ranges *ranges;
	struct list_origin titles_origin, deliveries_origin, ranges_origin;
	char profile[SETTING_MAX];
	char local_codes[SETTING_MAX];
	/* As in the settings, and swapped in together with the local codes. */
	bool cards_in_doubt;
	/* Only the daemon has them. */
	struct rhythm_source rhythms;
};

/* The files that are to be loaded, by the flags, the settings or default. Others may be NULL. */
struct lists_overrides lists_choose(const struct settings *settings,
				    const struct lists_overrides *overrides);

/* How to read any table by those. It has no reporter and no sheet yet. */
struct table_source lists_table_source(const struct settings *settings,
				       const struct lists_overrides *overrides);

/*
 * Has the @cache be for the days that the @overrides want, and gives it an @index: in the folder,
 * or if that cannot be written, among the program's own files.
 */
void lists_aim_cache(struct note_cache *cache, const char *folder,
		     const struct lists_overrides *overrides, char index[PATH_MAX]);

/* NULL if neither is given. */
const char *flag_or_setting(const char *flag, const char *setting);

enum list_kind {
	LIST_TITLES = 1,
	LIST_DELIVERIES = 2,
	LIST_RANGES = 4,
	LIST_ALL = 7,
};

/**
 * struct lists_source - where lists come from, and who is told of their faults
 * @cache: may be NULL, as may the two after it
 * @problems: its last is kept from the first list that fails
 * @titles_in_force: the path of each file that those come from, with its NUL. It is kept current
 * @minds_empty: a title list with no titles is reported, even if nothing is lost by it
 * @is_trial: every note is read, however old, and no index is written
 */
struct lists_source {
	const struct settings *settings;
	const struct lists_overrides *overrides;
	pubscan_problem_fn report;
	void *data;
	struct note_cache *cache;
	struct problems *problems;
	struct buffer *titles_in_force;
	bool minds_empty, is_trial;
};

/*
 * Fills an empty @lists with those of *@kinds. One that fails is taken out of *@kinds, and makes
 * the result negative. Only the default paths may be missing.
 *
 * A title list that is faulty or empty fails the titles if a file in force would go by it. For an
 * empty one, and no other failure, the result is -ENODATA. If none would, the other lists are used,
 * and a faulty one only makes the result negative.
 */
int lists_read(struct lists *lists, unsigned int *kinds, const struct lists_source *source);

/* The same for all kinds. */
int lists_load(struct lists *lists, const struct settings *settings,
	       const struct lists_overrides *overrides, pubscan_problem_fn report, void *data);

/* Loads only the titles, at these @paths. It is titles_load() in all else. */
int lists_load_titles(struct pubscan_titles **titles, const char *paths,
		      const struct table_source *source);

/* How much the list of one @kind has, and a hash of that. False if there is none. */
bool lists_measure(const struct lists *lists, enum list_kind kind, size_t *count, u64 *hash);

/* Puts those of @kinds from @fresh in force. @fresh gets the former ones, to be cleared. */
void lists_swap(struct lists *lists, struct lists *fresh, unsigned int kinds);
void lists_clear(struct lists *lists);

/* New options that borrow from @lists, for the local date at @time. */
int lists_make_options(const struct lists *lists, time_t time, struct pubscan_options **options);

/* Sets the scan date to the day of @time in the time zone that tzset() last found. */
int options_set_local_day(struct pubscan_options *options, time_t time);

#endif
