// SPDX-License-Identifier: MIT
#include "delivery_watch.h"

#include <string.h>

static int on_change(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct delivery_watch *watch = data;

	(void)source, (void)fd, (void)events;
	if (path_watch_changed(&watch->paths))
		config_load_deliveries(watch->config);
	return 0;
}

void delivery_watch_start(struct delivery_watch *watch, struct config *config, sd_event *loop)
{
	int r;

	delivery_watch_stop(watch);
	watch->config = config;
	r = path_watch_add(&watch->paths,
			   lists_choose(config->settings, &config->overrides).deliveries);
	if (r >= 0)
		r = sd_event_add_io(loop, &watch->source, watch->paths.fd, EPOLLIN, on_change,
				    watch);
	/* So that a scan which comes after the note goes by it. */
	if (r >= 0)
		r = sd_event_source_set_priority(watch->source, SD_EVENT_PRIORITY_IMPORTANT);
	if (r < 0)
		log_warning("new deliveries will need a reload: %s", strerror(-r));
}

void delivery_watch_stop(struct delivery_watch *watch)
{
	watch->source = sd_event_source_disable_unref(watch->source);
	path_watch_close(&watch->paths);
}
