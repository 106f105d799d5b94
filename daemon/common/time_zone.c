// SPDX-License-Identifier: MIT
#include "time_zone.h"

#include <string.h>

#include "host/common/util.h"

static int on_change(sd_event_source *source, const struct inotify_event *event, void *data);

/* An upgrade of tzdata replaces the file, which changes the old one's count of links. */
static void load_rules(struct time_zone *zone, sd_event *loop)
{
	zone->rules = sd_event_source_disable_unref(zone->rules);
	/* A machine on UTC may have no such file. */
	sd_event_add_inotify(loop, &zone->rules, "/etc/localtime", IN_ATTRIB | IN_CLOSE_WRITE,
			     on_change, zone);
	tzset();
}

static int on_change(sd_event_source *source, const struct inotify_event *event, void *data)
{
	if (!event->len || strcmp(event->name, "localtime") == 0)
		load_rules(data, sd_event_source_get_event(source));
	return 0;
}

int time_zone_follow(struct time_zone *zone, sd_event *loop)
{
	int r = sd_event_add_inotify(loop, &zone->folder, "/etc",
				     IN_CREATE | IN_MOVED_TO | IN_DELETE, on_change, zone);

	load_rules(zone, loop);
	return r;
}

void time_zone_stop(struct time_zone *zone)
{
	sd_event_source_disable_unref(zone->folder);
	sd_event_source_disable_unref(zone->rules);
}
