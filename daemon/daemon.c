// SPDX-License-Identifier: MIT
#include "daemon.h"

#include "host/settings/file.h"
#include "discovery.h"
#include "retype.h"

int daemon_load(struct daemon *daemon, struct problems *problems)
{
	struct settings *settings;
	int loaded, r;

	loaded = settings_load(&settings, daemon->config_path, log_problem, problems);
	if (loaded >= 0) {
		settings_free(daemon->settings);
		daemon->settings = settings;
	}
	if (!daemon->settings)
		return loaded;

	r = lists_load(&daemon->lists, daemon->settings, &daemon->overrides, log_problem, problems);
	if (daemon->lists.titles)
		log_info("%s %zu titles", r < 0 ? "going on with" : "loaded",
			 pubscan_titles_count(daemon->lists.titles));
	pubscan_options_free(daemon->options);
	daemon->options = NULL;
	if (lists_make_options(&daemon->lists, time(NULL), &daemon->options) < 0) {
		/* The scans wait in the kernel for the next daemon. */
		log_error("out of memory");
		exit(EXIT_FAILURE);
	}
	return loaded < 0 ? loaded : r;
}

int daemon_reload(struct daemon *daemon, struct problems *problems)
{
	int r = daemon_load(daemon, problems);

	retype_reload(daemon);
	discovery_rescan(daemon);
	return r;
}

const struct scanner_settings *daemon_settings(const struct daemon *daemon,
					       const struct device *device, bool *named)
{
	const struct scanner_settings *settings = match_settings(device, daemon->settings);

	*named = settings && *settings->name;
	for (size_t i = 0; i < daemon->n_serial_ports && !*named; i++) {
		if (match_node(device, daemon->serial_ports[i])) {
			settings = &daemon->settings->defaults;
			*named = true;
		}
	}
	return settings;
}
