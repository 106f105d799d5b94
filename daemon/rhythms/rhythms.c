// SPDX-License-Identifier: MIT
#include "rhythms.h"

#include <string.h>

#include "core/common/text.h"
#include "core/titles/layers.h"
#include "host/common/background.h"
#include "host/event/bus.h"
#include "host/event/field.h"

/* By then the scan's own signal has reached its till. */
#define SOON_NS (20 * PUBSCAN_NS_PER_MS)
#define INBOX_FULL (256 * sizeof(struct sale_seen))
#define FIRST_SAVE_NS NS_PER_S
/* A till's disk is often a memory card, which wears. */
#define SAVE_INTERVAL_NS (60 * NS_PER_S)

static bool find_rhythm(void *data, const char *gtin, struct rhythm *rhythm)
{
	struct rhythms *rhythms = data;

	rhythms->was_needed = true;
	return findings_find(&rhythms->findings, gtin, rhythm);
}

struct rhythm_source rhythms_source(struct rhythms *rhythms)
{
	return (struct rhythm_source){ find_rhythm, rhythms };
}

static void infer_all(struct rhythms *rhythms, const struct pubscan_options *options)
{
	struct sightings *sightings = &rhythms->ledger.all.sightings;

	for (size_t i = 0; i < sightings_titles(sightings); i++) {
		struct seen_title *seen = sightings_title(sightings, i);
		size_t count;
		const struct sighting *all = seen_title_sorted(sightings, seen, &count);
		char gtin[GTIN_SIZE];
		struct title title;

		seen_title_gtin(seen, count ? all[count - 1].edition : 0, gtin);
		titles_find(options->titles, gtin, &title);
		findings_renew(&rhythms->findings, sightings, seen,
			       title_profile(&title, gtin, options->profile));
	}
}

void rhythms_follow_lists(void *data, const struct lists *lists, unsigned int kinds)
{
	CLEANUP(pubscan_options_freep) struct pubscan_options *options = NULL;
	struct rhythms *rhythms = data;

	pthread_mutex_lock(&rhythms->work_lock);
	if (!rhythms->has_read)
		ledger_read(&rhythms->ledger);
	if ((!rhythms->has_read || kinds & LIST_TITLES) &&
	    lists_make_options(lists, time(NULL), &options) == 0)
		infer_all(rhythms, options);
	rhythms->has_read = true;
	pthread_mutex_unlock(&rhythms->work_lock);
}

const struct ledger *rhythms_lock(struct rhythms *rhythms)
{
	struct sightings *sightings = &rhythms->ledger.all.sightings;
	CLEANUP(freep) struct sale_seen *sales = NULL;
	size_t count;

	pthread_mutex_lock(&rhythms->work_lock);
	pthread_mutex_lock(&rhythms->inbox_lock);
	sales = (void *)rhythms->inbox.bytes;
	count = rhythms->inbox.len / sizeof(*sales);
	rhythms->inbox = (struct buffer){ 0 };
	pthread_mutex_unlock(&rhythms->inbox_lock);
	for (size_t i = 0; i < count; i++) {
		rhythms->unsaved |= ledger_add(&rhythms->ledger, &sales[i]);
		findings_outdate(&rhythms->findings, sales[i].gtin);
	}
	for (size_t i = 0; i < count; i++) {
		struct seen_title *seen = sightings_find(sightings, sales[i].gtin);

		if (seen)
			findings_renew(&rhythms->findings, sightings, seen, sales[i].profile);
	}
	if (rhythms->ledger.forgot)
		findings_prune(&rhythms->findings, sightings);
	rhythms->ledger.forgot = false;
	return &rhythms->ledger;
}

void rhythms_unlock(struct rhythms *rhythms)
{
	pthread_mutex_unlock(&rhythms->work_lock);
}

/* Returns whether something is still to be saved. */
static bool catch_up(struct rhythms *rhythms, bool save)
{
	bool unsaved;

	rhythms_lock(rhythms);
	if (save && rhythms->unsaved)
		rhythms->unsaved = !ledger_write(&rhythms->ledger);
	unsaved = rhythms->unsaved;
	rhythms_unlock(rhythms);
	return unsaved;
}

/* Needs the inbox's lock. */
static void work_by(struct rhythms *rhythms, u64 time_ns)
{
	if (rhythms->due_ns && rhythms->due_ns <= time_ns)
		return;
	rhythms->due_ns = time_ns;
	pthread_cond_signal(&rhythms->wake);
}

static void *run_thread(void *data)
{
	struct rhythms *rhythms = data;

	background_give_way();
	pthread_mutex_lock(&rhythms->inbox_lock);
	while (!rhythms->ending) {
		u64 now = clock_ns(CLOCK_MONOTONIC), due = rhythms->due_ns;
		bool save = now >= rhythms->next_save_ns, unsaved;

		if (!due) {
			pthread_cond_wait(&rhythms->wake, &rhythms->inbox_lock);
		} else if (now < due) {
			pthread_cond_clockwait(
				&rhythms->wake, &rhythms->inbox_lock, CLOCK_MONOTONIC,
				&(struct timespec){ (time_t)(due / NS_PER_S), due % NS_PER_S });
		} else {
			rhythms->due_ns = 0;
			rhythms->next_save_ns =
				save ? now + SAVE_INTERVAL_NS : rhythms->next_save_ns;
			pthread_mutex_unlock(&rhythms->inbox_lock);
			unsaved = catch_up(rhythms, save);
			pthread_mutex_lock(&rhythms->inbox_lock);
			if (unsaved)
				work_by(rhythms, rhythms->next_save_ns);
		}
	}
	pthread_mutex_unlock(&rhythms->inbox_lock);
	return NULL;
}

static bool is_publication(const struct pubscan_event *event, bool listed,
			   const struct title *title)
{
	if (field_equals(event, "kind", "serial"))
		return true;
	return field_equals(event, "kind", "product") && !title->kind &&
	       sightings_can_trust(field_text(event, "gtin"), field_text(event, "symbology"),
				   listed);
}

/* A title that the lists date has no hurry, and waits for the next save. */
static void leave_word(struct rhythms *rhythms, const struct sale_seen *sale, bool needed)
{
	u64 now = clock_ns(CLOCK_MONOTONIC);

	pthread_mutex_lock(&rhythms->inbox_lock);
	buffer_append(&rhythms->inbox, sale, sizeof(*sale));
	if (!rhythms->due_ns && rhythms->next_save_ns < now + FIRST_SAVE_NS)
		rhythms->next_save_ns = now + FIRST_SAVE_NS;
	work_by(rhythms,
		needed || rhythms->inbox.len >= INBOX_FULL ? now + SOON_NS : rhythms->next_save_ns);
	pthread_mutex_unlock(&rhythms->inbox_lock);
	if (!rhythms->running)
		rhythms->running = background_start(&rhythms->thread, run_thread, rhythms) == 0;
}

void rhythms_learn(struct rhythms *rhythms, const struct pubscan_options *options,
		   const struct pubscan_event *event, bool claimed)
{
	const char *gtin = field_text(event, "gtin"), *addon = field_text(event, "addon");
	struct sale_seen sale = { .day = options->on, .claimed = claimed };
	bool needed = rhythms->was_needed;
	struct title title;

	rhythms->was_needed = false;
	/* A returns desk scans old copies. */
	if (!sightings_can_take(gtin, addon) ||
	    text_starts(field_text(event, "purpose"), BUS_PURPOSE_RETURNS) ||
	    field_has_warning(event, "clock-unset") || field_has_warning(event, "converted") ||
	    !is_publication(event, titles_find(options->titles, gtin, &title), &title))
		return;
	text_copy(sale.gtin, gtin, strlen(gtin));
	text_copy(sale.addon, addon, strlen(addon));
	sale.profile = title_profile(&title, gtin, options->profile);
	leave_word(rhythms, &sale, needed);
}

void rhythms_close(struct rhythms *rhythms)
{
	pthread_mutex_lock(&rhythms->inbox_lock);
	rhythms->ending = true;
	pthread_cond_signal(&rhythms->wake);
	pthread_mutex_unlock(&rhythms->inbox_lock);
	if (rhythms->running)
		pthread_join(rhythms->thread, NULL);
	catch_up(rhythms, true);
	findings_clear(&rhythms->findings);
	ledger_clear(&rhythms->ledger);
}
