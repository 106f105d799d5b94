// SPDX-License-Identifier: MIT
#include "forgetting.h"

#include <string.h>

#include "entry_event.h"
#include "privacy.h"

/* So that a run of cards is wiped in a few passes. */
#define ACCURACY_US 200000

/* How long a scan may still be kept. After the clock was set back, its age is unknown. */
static u64 time_left_ns(const struct forgetting *forgetting, u64 time_ns)
{
	u64 now = clock_ns(CLOCK_REALTIME),
	    keep = forgetting->config->settings->forget_text_seconds * NS_PER_S;

	now = config_time(forgetting->config, (time_t)(now / NS_PER_S)) * NS_PER_S + now % NS_PER_S;
	if (forgetting->is_final || time_ns > now + NS_PER_S || time_ns + keep <= now)
		return 0;
	return time_ns + keep - now;
}

void forgetting_expect(struct forgetting *forgetting, u64 time_ns)
{
	if (forgetting->is_due || !forgetting->config->settings->forget_text_seconds)
		return;
	forgetting->is_due = true;
	sd_event_source_set_time_relative(forgetting->timer,
					  time_left_ns(forgetting, time_ns) / 1000);
	sd_event_source_set_enabled(forgetting->timer, SD_EVENT_ONESHOT);
}

static int judge_scan(void *data, const struct backlog_entry *entry,
		      const struct pubscan_record *record)
{
	struct forgetting *forgetting = data;
	const struct config *config = forgetting->config;
	struct pubscan_event *event = forgetting->event;
	bool is_private = entry_to_event(config->options, entry, record, record->raw, event) < 0 ||
			  privacy_is_text(event) ||
			  (config->lists.cards_in_doubt && !privacy_is_publication(event));

	if (is_private && time_left_ns(forgetting, record->time_ns)) {
		forgetting_expect(forgetting, record->time_ns);
		return 1;
	}
	forgetting->done_seq = entry->seq;
	return is_private ? BACKLOG_FORGET : 0;
}

static void wipe_the_old(struct forgetting *forgetting)
{
	int r = 0;

	forgetting->is_due = false;
	if (forgetting->config->settings->forget_text_seconds)
		r = backlog_read(forgetting->backlog, forgetting->done_seq, judge_scan, forgetting);
	if (r < 0) {
		log_warning("cannot wipe a scan from the backlog: %s", strerror(-r));
		forgetting->done_seq = 0;
	}
}

static int on_timer(sd_event_source *timer, uint64_t now, void *forgetting)
{
	(void)timer, (void)now;
	wipe_the_old(forgetting);
	return 0;
}

int forgetting_open(struct forgetting *forgetting, sd_event *loop, const struct config *config,
		    struct backlog *backlog)
{
	*forgetting = (struct forgetting){ config, .backlog = backlog };
	TRY(pubscan_event_new(&forgetting->event));
	return sd_event_add_time(loop, &forgetting->timer, CLOCK_BOOTTIME, UINT64_MAX, ACCURACY_US,
				 on_timer, forgetting);
}

void forgetting_close(struct forgetting *forgetting)
{
	sd_event_source_disable_unref(forgetting->timer);
	pubscan_event_free(forgetting->event);
}

void forgetting_review(struct forgetting *forgetting)
{
	forgetting->done_seq = 0;
	wipe_the_old(forgetting);
}

void forgetting_finish(struct forgetting *forgetting)
{
	forgetting->is_final = true;
	wipe_the_old(forgetting);
}
