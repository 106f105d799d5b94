// SPDX-License-Identifier: MIT
#include "lists.h"

#include <errno.h>
#include <string.h>

#include "core/common/folder.h"
#include "core/common/date_text.h"
#include "core/deliveries/load.h"
#include "core/identifier/ranges_table.h"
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

int lists_load_titles(struct pubscan_titles **titles, const char *paths,
		      const struct table_source *source)
{
	struct list_paths split;

	list_paths_split(&split, paths);
	return titles_load(titles, split.each, split.count, source);
}

static bool has_all_files(const struct pubscan_titles *titles, const struct buffer *paths)
{
	for (size_t at = 0; paths && at < paths->len; at += strlen(paths->bytes + at) + 1) {
		size_t i = 0;

		while (i < titles->n_lists && strcmp(titles->lists[i].path, paths->bytes + at) != 0)
			i++;
		if (i == titles->n_lists || !titles->lists[i].count)
			return false;
	}
	return true;
}

/* A file that has gone is no loss, unless a faulty one may have been meant to take its place. */
static bool would_lose_titles(const struct pubscan_titles *titles, const struct buffer *in_force)
{
	return (titles->error || titles_report_empty(titles, NULL, NULL)) &&
	       (!titles->n_lists || !has_all_files(titles, in_force));
}

static void note_files(const struct pubscan_titles *titles, struct buffer *paths)
{
	paths->len = 0;
	for (size_t i = 0; titles && i < titles->n_lists; i++)
		if (titles->lists[i].count)
			buffer_append_text(paths, titles->lists[i].path);
}

static int load_titles(struct lists *lists, const struct lists_source *source,
		       const struct lists_overrides *chosen)
{
	struct table_source table = lists_table_source(source->settings, source->overrides);
	CLEANUP(pubscan_titles_freep) struct pubscan_titles *titles = NULL;

	table.reporter = (struct reporter){ NULL, source->report, source->data, NULL };
	table.sheet = chosen->sheet;
	if (is_to_load(chosen->titles, source->overrides->titles, source->settings->titles))
		TRY(lists_load_titles(&titles, chosen->titles, &table));
	if (titles && would_lose_titles(titles, source->titles_in_force)) {
		titles_report_empty(titles, source->report, source->data);
		return titles->error ?: -ENODATA;
	}
	if (titles && source->minds_empty)
		titles_report_empty(titles, source->report, source->data);
	if (source->titles_in_force)
		note_files(titles, source->titles_in_force);
	SWAP(lists->titles, titles);
	return lists->titles ? lists->titles->error : 0;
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
		folder_path(folder, INDEX_FILE, index);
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
	if (!source->is_trial)
		lists_aim_cache(cache, chosen->deliveries, source->overrides, index);
	r = deliveries_load(&lists->deliveries, &table, cache);
	cache->index = NULL;
	note_cache_clear(&own);
	return r;
}

static void note_origin(struct list_origin *origin, const char *path)
{
	snprintf(origin->path, sizeof(origin->path), "%s", path ?: "");
	origin->loaded = time(NULL);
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
	lists->cards_in_doubt = source->settings->cards_in_doubt;
	for (size_t i = 0; i < ARRAY_SIZE(all); i++) {
		int r = *kinds & all[i].kind ? all[i].load(lists, source, &chosen) : 0;

		if (r < 0 && !(all[i].kind == LIST_TITLES && lists->titles))
			*kinds &= ~all[i].kind;
		if (r < 0 && source->problems)
			source->problems->is_final = true;
		if (r < 0 && (!first_error || first_error == -ENODATA))
			first_error = r;
	}
	note_origin(&lists->titles_origin, chosen.titles);
	note_origin(&lists->deliveries_origin, chosen.deliveries);
	note_origin(&lists->ranges_origin, chosen.ranges);
	return first_error;
}

void lists_swap(struct lists *lists, struct lists *fresh, unsigned int kinds)
{
	memcpy(lists->profile, fresh->profile, sizeof(lists->profile));
	memcpy(lists->local_codes, fresh->local_codes, sizeof(lists->local_codes));
	lists->cards_in_doubt = fresh->cards_in_doubt;
	if (kinds & LIST_TITLES) {
		SWAP(lists->titles, fresh->titles);
		lists->titles_origin = fresh->titles_origin;
	}
	if (kinds & LIST_DELIVERIES) {
		SWAP(lists->deliveries, fresh->deliveries);
		lists->deliveries_origin = fresh->deliveries_origin;
	}
	if (kinds & LIST_RANGES) {
		SWAP(lists->ranges, fresh->ranges);
		lists->ranges_origin = fresh->ranges_origin;
	}
}

int lists_load(struct lists *lists, const struct settings *settings,
	       const struct lists_overrides *overrides, pubscan_problem_fn report, void *data)
{
	unsigned int kinds = LIST_ALL;

	return lists_read(lists, &kinds,
			  &(struct lists_source){ settings, overrides, report, .data = data });
}

static u64 hash_ranges(const struct pubscan_ranges *ranges)
{
	u64 hash = key_hash(KEY_HASH_START, ranges->date, strlen(ranges->date));

	for (const struct range *each = ranges->ranges; each < ranges->ranges + ranges->n_ranges;
	     each++) {
		u32 numbers[] = { each->keys.first, each->keys.last, each->registrant_len };

		hash = key_hash(hash, numbers, sizeof(numbers));
	}
	return hash;
}

bool lists_measure(const struct lists *lists, enum list_kind kind, size_t *count, u64 *hash)
{
	if (kind == LIST_TITLES && lists->titles) {
		*count = lists->titles->count;
		*hash = lists->titles->hash;
	} else if (kind == LIST_DELIVERIES && lists->deliveries) {
		*count = deliveries_count(lists->deliveries);
		*hash = lists->deliveries->hash;
	} else if (kind == LIST_RANGES && lists->ranges) {
		*count = lists->ranges->n_ranges;
		*hash = hash_ranges(lists->ranges);
	} else {
		return false;
	}
	return true;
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
