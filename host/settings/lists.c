// SPDX-License-Identifier: MIT
#include "lists.h"

#include <errno.h>
#include <string.h>

const char *flag_or_setting(const char *flag, const char *setting)
{
	if (flag)
		return flag;
	return *setting ? setting : NULL;
}

int lists_load(struct lists *lists, const struct settings *settings,
	       const struct lists_overrides *overrides, pubscan_problem_fn report, void *data)
{
	const char *titles_path = flag_or_setting(overrides->titles, settings->titles);
	const char *ranges_path = flag_or_setting(overrides->ranges, settings->ranges);
	const char *encoding = flag_or_setting(overrides->encoding, settings->encoding);
	const char *columns = flag_or_setting(overrides->columns, settings->columns);
	struct pubscan_titles *titles = NULL;
	struct pubscan_ranges *ranges = NULL;
	int titles_error = 0, ranges_error = 0;

	if (!titles_path && (access(TITLES_PATH, F_OK) == 0 || errno != ENOENT))
		titles_path = TITLES_PATH;
	if (titles_path)
		titles_error = pubscan_titles_load_columns(&titles, titles_path, encoding, columns,
							   report, data);
	if (titles_error >= 0) {
		pubscan_titles_free(lists->titles);
		lists->titles = titles;
	}
	if (ranges_path)
		ranges_error = pubscan_ranges_load(&ranges, ranges_path, report, data);
	if (ranges_error >= 0) {
		pubscan_ranges_free(lists->ranges);
		lists->ranges = ranges;
	}
	memcpy(lists->profile, settings->profile, sizeof(lists->profile));
	memcpy(lists->local_codes, settings->local_codes, sizeof(lists->local_codes));
	return titles_error < 0 ? titles_error : ranges_error;
}

void lists_clear(struct lists *lists)
{
	pubscan_titles_free(lists->titles);
	pubscan_ranges_free(lists->ranges);
	*lists = (struct lists){ 0 };
}

int options_set_local_day(struct pubscan_options *options, time_t time)
{
	struct tm tm;

	if (!localtime_r(&time, &tm))
		return -EOVERFLOW;
	return pubscan_options_set_date(options, tm.tm_year + 1900, tm.tm_mon + 1, tm.tm_mday);
}

int lists_make_options(const struct lists *lists, time_t time, struct pubscan_options **options)
{
	CLEANUP(pubscan_options_freep) struct pubscan_options *made = NULL;
	int r = pubscan_options_new(&made);

	if (r >= 0)
		r = options_set_local_day(made, time);
	if (r >= 0 && *lists->profile)
		r = pubscan_options_set(made, "profile", lists->profile);
	if (r >= 0 && *lists->local_codes)
		r = pubscan_options_set(made, "local_codes", lists->local_codes);
	if (r < 0)
		return r;
	pubscan_options_set_titles(made, lists->titles);
	pubscan_options_set_ranges(made, lists->ranges);
	made->rhythms = lists->rhythms;
	*options = made;
	made = NULL;
	return 0;
}
