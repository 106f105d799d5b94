// SPDX-License-Identifier: MIT
#include "catalog.h"

#include <errno.h>
#include <string.h>

static const char *choose(const char *flag, const char *setting)
{
	if (flag)
		return flag;
	return *setting ? setting : NULL;
}

int catalog_load(struct catalog *catalog, const struct settings *settings,
		 const struct catalog_overrides *overrides, pubscan_problem_fn report, void *data)
{
	const char *titles_path = choose(overrides->titles, settings->titles);
	const char *ranges_path = choose(overrides->ranges, settings->ranges);
	const char *encoding = choose(overrides->encoding, settings->encoding);
	struct pubscan_titles *titles = NULL;
	struct pubscan_ranges *ranges = NULL;
	int titles_error = 0, ranges_error = 0;

	if (!titles_path && (access(TITLES_PATH, F_OK) == 0 || errno != ENOENT))
		titles_path = TITLES_PATH;
	if (titles_path)
		titles_error = pubscan_titles_load(&titles, titles_path, encoding, report, data);
	if (titles_error >= 0) {
		pubscan_titles_free(catalog->titles);
		catalog->titles = titles;
	}
	if (ranges_path)
		ranges_error = pubscan_ranges_load(&ranges, ranges_path, report, data);
	if (ranges_error >= 0) {
		pubscan_ranges_free(catalog->ranges);
		catalog->ranges = ranges;
	}
	memcpy(catalog->profile, settings->profile, sizeof(catalog->profile));
	return titles_error < 0 ? titles_error : ranges_error;
}

void catalog_clear(struct catalog *catalog)
{
	pubscan_titles_free(catalog->titles);
	pubscan_ranges_free(catalog->ranges);
	*catalog = (struct catalog){ 0 };
}

int catalog_set_day(struct pubscan_options *options, time_t time)
{
	struct tm tm;

	/* localtime_r() need not notice that the machine's zone has changed. */
	tzset();
	if (!localtime_r(&time, &tm))
		return -EOVERFLOW;
	return pubscan_options_set_date(options, tm.tm_year + 1900, tm.tm_mon + 1, tm.tm_mday);
}

int catalog_options(const struct catalog *catalog, time_t time, struct pubscan_options **options)
{
	CLEANUP(pubscan_options_freep) struct pubscan_options *made = NULL;
	int r = pubscan_options_new(&made);

	if (r >= 0)
		r = catalog_set_day(made, time);
	if (r >= 0 && *catalog->profile)
		r = pubscan_options_set(made, "profile", catalog->profile);
	if (r < 0)
		return r;
	pubscan_options_set_titles(made, catalog->titles);
	pubscan_options_set_ranges(made, catalog->ranges);
	*options = made;
	made = NULL;
	return 0;
}

bool catalog_is_unlisted(const struct pubscan_event *event)
{
	return pubscan_event_string(event, "issue_status") &&
	       !pubscan_event_string(event, "title") && !pubscan_event_string(event, "periodicity");
}
