/* SPDX-License-Identifier: MIT */
/* What the daemon goes by: its command line, the settings, and the lists that they name. */
#ifndef DAEMON_COMMON_CONFIG_H
#define DAEMON_COMMON_CONFIG_H

#include "host/settings/loader.h"
#include "host/settings/match.h"
#include "log.h"

struct config {
	/* From the command line. */
	const char *path;
	struct lists_overrides overrides;
	const char **serial_ports;
	size_t n_serial_ports;
	/* Only those ports are read, and each line on them is one scan. */
	bool simulated;
	/* The day that it is taken to be, or 0. */
	int on;
	/* For the lists, while the settings allow it. */
	struct rhythm_source rhythms;

	/* From clock_floor(). */
	time_t earliest;
	struct settings *settings;
	time_t settings_loaded;
	/* Why the files are not what is in force, or "". */
	char settings_fault[PROBLEM_SIZE], lists_fault[PROBLEM_SIZE];
	struct loader *loader;
	struct lists lists;
	/* For scans, from the first load on. They borrow from the lists; each scan sets the date.
	 */
	struct pubscan_options *options;
};

/* Renews the settings as settings_renew() does, and logs what it goes on with. */
int config_read_settings(struct config *config, struct problems *problems);

/* Call it once the loader has swapped a @load into the lists. */
void config_use_lists(struct config *config, const struct load *load);
void config_clear(struct config *config);

/* @time, moved to the same time of day on the day that --on gives, if it gives one. */
time_t config_time(const struct config *config, time_t time);

/*
 * The settings for @device, or NULL if it is to be left alone. *@named says whether the settings or
 * `--serial` name it, and not just the hwdb.
 */
const struct scanner_settings *config_for_device(const struct config *config,
						 const struct device *device, bool *named);

#endif
