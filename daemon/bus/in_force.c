// SPDX-License-Identifier: MIT
#include "in_force.h"

#include <string.h>

#include "core/titles/layers.h"

/* The key is @name and then @part. D-Bus refuses what is not UTF-8, as a path may be. */
static int append_text(sd_bus_message *reply, const char *name, const char *part, const char *text)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *clean = NULL;
	char key[64];

	snprintf(key, sizeof(key), "%s%s", name, part);
	TRY(pubscan_event_new(&clean));
	TRY(pubscan_event_add_string(clean, key, text ?: ""));
	return sd_bus_message_append(reply, "{ss}", key, pubscan_event_string(clean, key));
}

static int append_hash(sd_bus_message *reply, const char *name, u64 hash)
{
	return append_text(reply, name, "_hash",
			   key_hash_text(hash, (char[KEY_HASH_TEXT_SIZE]){ 0 }));
}

static int append_count(sd_bus_message *reply, const char *name, size_t count)
{
	char text[24];

	snprintf(text, sizeof(text), "%zu", count);
	return append_text(reply, name, "_count", text);
}

static int append_time(sd_bus_message *reply, const char *name, time_t time)
{
	char text[32] = "";
	struct tm tm;

	if (gmtime_r(&time, &tm))
		strftime(text, sizeof(text), "%Y-%m-%dT%H:%M:%SZ", &tm);
	return append_text(reply, name, "_loaded", text);
}

static int append_list(sd_bus_message *reply, const char *name, const struct lists *lists,
		       enum list_kind kind, const struct list_origin *origin)
{
	char full[LIST_PATHS_SIZE];
	const char *last;
	size_t count;
	u64 hash;

	if (!lists_measure(lists, kind, &count, &hash))
		return 0;
	last = strrchr(list_paths_in_full(origin->path, full), '\n');
	TRY(append_text(reply, name, "", last ? last + 1 : full));
	if (kind == LIST_TITLES)
		TRY(append_text(reply, name, "_paths", full));
	TRY(append_count(reply, name, count));
	TRY(append_hash(reply, name, hash));
	return append_time(reply, name, origin->loaded);
}

static int append_title_files(sd_bus_message *reply, const struct pubscan_titles *titles)
{
	for (size_t i = 0; titles && i < titles->n_lists; i++) {
		char name[32], full[LIST_PATHS_SIZE];

		snprintf(name, sizeof(name), "titles_%zu", i + 1);
		TRY(append_text(reply, name, "", list_paths_in_full(titles->lists[i].path, full)));
		TRY(append_count(reply, name, titles->lists[i].count));
		TRY(append_hash(reply, name, titles->lists[i].hash));
	}
	return 0;
}

static int append_settings(sd_bus_message *reply, const struct config *config)
{
	const char *state = *config->settings_fault ? "former" : "current";
	char full[LIST_PATHS_SIZE];

	TRY(append_text(reply, "settings", "",
			list_paths_in_full(config->path ?: SETTINGS_PATH, full)));
	TRY(append_text(reply, "settings", "_state",
			config->settings->is_partial ? "partial" : state));
	TRY(append_text(reply, "settings", "_fault", config->settings_fault));
	TRY(append_hash(reply, "settings", config->settings->hash));
	return append_time(reply, "settings", config->settings_loaded);
}

int in_force_append(sd_bus_message *reply, const struct config *config)
{
	const struct lists *lists = &config->lists;
	struct lists_overrides chosen = lists_choose(config->settings, &config->overrides);
	char titles[LIST_PATHS_SIZE];
	const char *const texts[][2] = {
		{ "encoding", chosen.encoding },
		{ "columns", chosen.columns },
		{ "profile", lists->profile },
		{ "local_codes", lists->local_codes },
		{ "dates", chosen.dates },
		{ "sheet", chosen.sheet },
		{ "suppliers", config->settings->supplier_rules },
		{ "lists_fault", config->lists_fault },
		{ "titles_flag",
		  config->overrides.titles ? list_paths_in_full(chosen.titles, titles) : "" },
	};

	TRY(sd_bus_message_open_container(reply, 'a', "{ss}"));
	TRY(append_settings(reply, config));
	TRY(append_list(reply, "titles", lists, LIST_TITLES, &lists->titles_origin));
	TRY(append_title_files(reply, lists->titles));
	TRY(append_list(reply, "deliveries", lists, LIST_DELIVERIES, &lists->deliveries_origin));
	TRY(append_list(reply, "ranges", lists, LIST_RANGES, &lists->ranges_origin));
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		TRY(append_text(reply, texts[i][0], "", texts[i][1]));
	return sd_bus_message_close_container(reply);
}
