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

struct lists_overrides lists_choose(const struct settings *settings,
				    const struct lists_overrides *overrides)
{
	return (struct lists_overrides){
		.titles = flag_or_setting(overrides->titles, settings->titles) ?: TITLES_PATH,
		.deliveries = flag_or_setting(overrides->deliveries, settings->deliveries) ?:
				      DELIVERIES_PATH,
		.encoding = flag_or_setting(overrides->encoding, settings->encoding),
		.columns = flag_or_setting(overrides->columns, settings->columns),
		.ranges = flag_or_setting(overrides->ranges, settings->ranges),
	};
}

static bool is_to_load(const char *path, const char *flag, const char *setting)
{
	return flag_or_setting(flag, setting) || access(path, F_OK) == 0 || errno != ENOENT;
}

int lists_load_deliveries(struct lists *lists, const struct settings *settings,
			  const struct lists_overrides *overrides, pubscan_problem_fn report,
			  void *data)
{
	struct lists_overrides chosen = lists_choose(settings, overrides);
	struct pubscan_deliveries *deliveries = NULL;

	if (is_to_load(chosen.deliveries, overrides->deliveries, settings->deliveries))
		TRY(pubscan_deliveries_load(&deliveries, chosen.deliveries, chosen.encoding,
					    chosen.columns, report, data));
	pubscan_deliveries_free(lists->deliveries);
	lists->deliveries = deliveries;
	return 0;
}

int lists_load(struct lists *lists, const struct settings *settings,
	       const struct lists_overrides *overrides, pubscan_problem_fn report, void *data)
{
	struct lists_overrides chosen = lists_choose(settings, overrides);
	struct pubscan_titles *titles = NULL;
	struct pubscan_ranges *ranges = NULL;
	int titles_error = 0, ranges_error = 0, r;

	if (is_to_load(chosen.titles, overrides->titles, settings->titles))
		titles_error = pubscan_titles_load_columns(&titles, chosen.titles, chosen.encoding,
							   chosen.columns, report, data);
	if (titles_error >= 0) {
		pubscan_titles_free(lists->titles);
		lists->titles = titles;
	}
	if (chosen.ranges)
		ranges_error = pubscan_ranges_load(&ranges, chosen.ranges, report, data);
	if (ranges_error >= 0) {
		pubscan_ranges_free(lists->ranges);
		lists->ranges = ranges;
	}
	memcpy(lists->profile, settings->profile, sizeof(lists->profile));
	memcpy(lists->local_codes, settings->local_codes, sizeof(lists->local_codes));
	r = lists_load_deliveries(lists, settings, overrides, report, data);
	return titles_error ?: ranges_error ?: r;
}

void lists_clear(struct lists *lists)
{
	pubscan_titles_free(lists->titles);
	pubscan_deliveries_free(lists->deliveries);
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
	pubscan_options_set_deliveries(made, lists->deliveries);
	pubscan_options_set_ranges(made, lists->ranges);
	made->rhythms = lists->rhythms;
	*options = made;
	made = NULL;
	return 0;
}
