// SPDX-License-Identifier: MIT
#include "lists.h"

#include <errno.h>
#include <string.h>

#include "core/common/date_text.h"
#include "core/deliveries/load.h"
#include "core/titles/load.h"
#include "core/common/calendar.h"
#include "core/deliveries/index.h"
#include "host/common/state_file.h"
#include "core/deliveries/over.h"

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
		.dates = flag_or_setting(overrides->dates, settings->dates),
		.sheet = flag_or_setting(overrides->sheet, settings->sheet),
	};
}

struct table_source lists_table_source(const struct settings *settings,
				       const struct lists_overrides *overrides)
{
	struct lists_overrides chosen = lists_choose(settings, overrides);

	return (struct table_source){ .encoding = chosen.encoding,
				      .choices = chosen.columns,
				      .dates = date_text_order(chosen.dates ?: ""),
				      .dates_win = overrides->dates,
				      .encoding_wins = overrides->encoding,
				      .suppliers = settings->supplier_rules };
}

static bool is_to_load(const char *path, const char *flag, const char *setting)
{
	return flag_or_setting(flag, setting) || access(path, F_OK) == 0 || errno != ENOENT;
}

static int load_titles(struct lists *lists, const struct lists_source *source,
		       const struct lists_overrides *chosen)
{
	struct table_source table = lists_table_source(source->settings, source->overrides);

	table.reporter = (struct reporter){ chosen->titles, source->report, source->data, NULL };
	table.sheet = chosen->sheet;
	return is_to_load(chosen->titles, source->overrides->titles, source->settings->titles) ?
		       titles_load(&lists->titles, &table) :
		       0;
}

static int load_ranges(struct lists *lists, const struct lists_source *source,
		       const struct lists_overrides *chosen)
{
	return chosen->ranges ? pubscan_ranges_load(&lists->ranges, chosen->ranges, source->report,
						    source->data) :
				0;
}

void lists_aim_cache(struct note_cache *cache, const char *folder,
		     const struct lists_overrides *overrides, char index[PATH_MAX])
{
	int on = date_text_day(overrides->on ?: "");

	clock_gettime(CLOCK_REALTIME, &cache->now);
	cache->first_day = on ?: calendar_day(1970, 1, 1) + (int)(cache->now.tv_sec / 86400);
	if (overrides->since && overrides->since + KEPT_DAYS < cache->first_day)
		cache->first_day = overrides->since + KEPT_DAYS;
	cache->last_day = overrides->until ?: on;
	if (access(folder, W_OK) == 0 || !state_file_path(index, "notes.index"))
		deliveries_path(folder, INDEX_FILE, index);
	cache->index = index;
}

static int load_deliveries(struct lists *lists, const struct lists_source *source,
			   const struct lists_overrides *chosen)
{
	struct table_source table = lists_table_source(source->settings, source->overrides);
	struct note_cache own = { 0 }, *cache = source->cache ?: &own;
	char index[PATH_MAX];
	int r;

	if (!is_to_load(chosen->deliveries, source->overrides->deliveries,
			source->settings->deliveries))
		return 0;
	table.reporter =
		(struct reporter){ chosen->deliveries, source->report, source->data, NULL };
	lists_aim_cache(cache, chosen->deliveries, source->overrides, index);
	r = deliveries_load(&lists->deliveries, &table, cache);
	cache->index = NULL;
	note_cache_clear(&own);
	return r;
}

int lists_read(struct lists *lists, unsigned int *kinds, const struct lists_source *source)
{
	static const struct {
		unsigned int kind;
		int (*load)(struct lists *lists, const struct lists_source *source,
			    const struct lists_overrides *chosen);
	} all[] = { { LIST_TITLES, load_titles },
		    { LIST_RANGES, load_ranges },
		    { LIST_DELIVERIES, load_deliveries } };
	struct lists_overrides chosen = lists_choose(source->settings, source->overrides);
	int first_error = 0;

	*lists = (struct lists){ 0 };
	memcpy(lists->profile, source->settings->profile, sizeof(lists->profile));
	memcpy(lists->local_codes, source->settings->local_codes, sizeof(lists->local_codes));
	for (size_t i = 0; i < ARRAY_SIZE(all); i++) {
		int r = *kinds & all[i].kind ? all[i].load(lists, source, &chosen) : 0;

		if (r < 0) {
			*kinds &= ~all[i].kind;
			first_error = first_error ?: r;
		}
	}
	return first_error;
}

void lists_swap(struct lists *lists, struct lists *fresh, unsigned int kinds)
{
	struct lists former = *lists;

	memcpy(lists->profile, fresh->profile, sizeof(lists->profile));
	memcpy(lists->local_codes, fresh->local_codes, sizeof(lists->local_codes));
	if (kinds & LIST_TITLES) {
		lists->titles = fresh->titles;
		fresh->titles = former.titles;
	}
	if (kinds & LIST_DELIVERIES) {
		lists->deliveries = fresh->deliveries;
		fresh->deliveries = former.deliveries;
	}
	if (kinds & LIST_RANGES) {
		lists->ranges = fresh->ranges;
		fresh->ranges = former.ranges;
	}
}

int lists_load(struct lists *lists, const struct settings *settings,
	       const struct lists_overrides *overrides, pubscan_problem_fn report, void *data)
{
	unsigned int kinds = LIST_ALL;

	return lists_read(lists, &kinds,
			  &(struct lists_source){ settings, overrides, report, data, NULL });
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
