// SPDX-License-Identifier: MIT
#include "config.h"

#include "core/common/calendar.h"
#include "core/deliveries/store.h"
#include "host/common/clock_floor.h"
#include "host/common/state_file.h"
#include "host/settings/kept.h"

int config_read_settings(struct config *config, struct problems *problems)
{
	bool is_first = !config->settings;
	struct clock_doubt doubt;
	char copy[PATH_MAX];
	struct settings_source source = { config->path,
					  state_file_path(copy, KEPT_SETTINGS) ? copy : NULL,
					  .report = log_problem, .data = problems };
	int r;

	tzset();
	config->earliest = config->on ? 0 : clock_floor();
	if (clock_floor_doubt(config->earliest, &doubt))
		log_warning("%s. %s %s", doubt.cause, doubt.if_wrong, doubt.if_right);
	r = settings_renew(&config->settings, &source);
	if (!config->settings)
		return r;
	if (r < 0)
		log_warning("%s", settings_fallback_text(config->settings));
	snprintf(config->settings_fault, PROBLEM_SIZE, "%s", r < 0 ? problems->last : "");
	if (r == 0 || is_first || config->settings->is_partial)
		config->settings_loaded = time(NULL);
	if (config->simulated) {
		config->settings->defaults.addon_wait_ms = 0;
		config->settings->defaults.keyboard = KEYBOARD_PASS;
		config->settings->n_scanners = 0;
	}
	return r;
}

void config_use_lists(struct config *config, const struct load *load)
{
	config->lists.rhythms =
		config->settings->infer_periodicity ? config->rhythms : (struct rhythm_source){ 0 };
	pubscan_options_free(config->options);
	config->options = NULL;
	if (lists_make_options(&config->lists, time(NULL), &config->options) < 0) {
		/* The scans wait in the kernel for the next daemon. */
		log_error("out of memory");
		exit(EXIT_FAILURE);
	}
	if (load->afresh)
		snprintf(config->lists_fault, PROBLEM_SIZE, "%s",
			 load->result < 0 ? load->problems.last : "");
	if (load->afresh && config->lists.titles)
		log_info("%s %zu titles", load->kinds & LIST_TITLES ? "loaded" : "going on with",
			 pubscan_titles_count(config->lists.titles));
	if (!load->afresh && load->kinds & LIST_DELIVERIES)
		log_info("loaded %zu deliveries", deliveries_count(config->lists.deliveries));
}

time_t config_time(const struct config *config, time_t time)
{
	struct date date;
	struct tm tm;

	if (!config->on || !localtime_r(&time, &tm))
		return time;
	date = calendar_date(config->on);
	return mktime(&(struct tm){ .tm_sec = tm.tm_sec,
				    .tm_min = tm.tm_min,
				    .tm_hour = tm.tm_hour,
				    .tm_mday = date.day,
				    .tm_mon = date.month - 1,
				    .tm_year = date.year - 1900,
				    .tm_isdst = -1 });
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
	return config->simulated && !*named ? NULL : settings;
}
