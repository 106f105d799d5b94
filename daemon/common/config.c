// SPDX-License-Identifier: MIT
#include "config.h"

#include "core/deliveries/store.h"
#include "host/common/clock_floor.h"
#include "host/settings/file.h"

int config_load(struct config *config, struct problems *problems)
{
	struct settings *settings;
	int loaded, r;

	tzset();
	config->earliest = clock_floor();
	loaded = settings_load(&settings, config->path, log_problem, problems);
	if (loaded >= 0) {
		settings_free(config->settings);
		config->settings = settings;
	}
	if (!config->settings)
		return loaded;

	r = lists_load(&config->lists, config->settings, &config->overrides, log_problem, problems);
	if (config->lists.titles)
		log_info("%s %zu titles", r < 0 ? "going on with" : "loaded",
			 pubscan_titles_count(config->lists.titles));
	config->lists.rhythms =
		config->settings->infer_periodicity ? config->rhythms : (struct rhythm_source){ 0 };
	pubscan_options_free(config->options);
	config->options = NULL;
	if (lists_make_options(&config->lists, time(NULL), &config->options) < 0) {
		/* The scans wait in the kernel for the next daemon. */
		log_error("out of memory");
		exit(EXIT_FAILURE);
	}
	return loaded < 0 ? loaded : r;
}

void config_load_deliveries(struct config *config)
{
	if (lists_load_deliveries(&config->lists, config->settings, &config->overrides, log_problem,
				  &(struct problems){ 0 }) < 0)
		return;
	pubscan_options_set_deliveries(config->options, config->lists.deliveries);
	log_info("loaded %zu deliveries", deliveries_count(config->lists.deliveries));
}

void config_clear(struct config *config)
{
	pubscan_options_free(config->options);
	lists_clear(&config->lists);
	settings_free(config->settings);
}

const struct scanner_settings *config_for_device(const struct config *config,
						 const struct device *device, bool *named)
{
	const struct scanner_settings *settings = match_settings(device, config->settings);

	*named = settings && *settings->name;
	for (size_t i = 0; i < config->n_serial_ports && !*named; i++) {
		if (match_node(device, config->serial_ports[i])) {
			settings = &config->settings->defaults;
			*named = true;
		}
	}
	return settings;
}
