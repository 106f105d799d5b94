// SPDX-License-Identifier: MIT
#include "saver.h"

#include <string.h>

#include "daemon/common/log.h"

#define US_PER_S 1000000ULL
#define SOONEST_US US_PER_S
/* A till's disk is often a memory card, which wears. */
#define INTERVAL_US (60 * US_PER_S)

static void note_result(struct saver *saver, int result)
{
	if (result < 0 && log_is_due(saver->failures, saver->failures + 1))
		log_warning("cannot save what the titles' rhythms are learnt from: %s",
			    strerror(-result));
	saver->failures += result < 0;
}

static void *write_copy(void *data)
{
	struct saver *saver = data;

	note_result(saver, sightings_file_write(&saver->copy));
	free(saver->copy.bytes);
	saver->copy = (struct buffer){ 0 };
	return NULL;
}

static int on_timer(sd_event_source *source, uint64_t now, void *data)
{
	struct saver *saver = data;
	int r;

	saver->timer = sd_event_source_disable_unref(source);
	saver->last_us = now;
	if (saver->writing && pthread_tryjoin_np(saver->thread, NULL) != 0) {
		saver_note_change(saver);
		return 0;
	}
	r = sightings_file_prepare(saver->sightings, &saver->copy) ?:
		    -pthread_create(&saver->thread, NULL, write_copy, saver);
	saver->writing = r == 0;
	if (r < 0) {
		note_result(saver, r);
		saver_note_change(saver);
	}
	return 0;
}

void saver_note_change(struct saver *saver)
{
	u64 due, allowed = saver->last_us ? saver->last_us + INTERVAL_US : 0;

	if (saver->timer)
		return;
	due = clock_ns(CLOCK_MONOTONIC) / 1000 + SOONEST_US;
	sd_event_add_time(saver->loop, &saver->timer, CLOCK_MONOTONIC,
			  due > allowed ? due : allowed, 0, on_timer, saver);
}

void saver_finish(struct saver *saver)
{
	if (saver->writing)
		pthread_join(saver->thread, NULL);
	if (saver->timer || saver->failures)
		note_result(saver, sightings_file_prepare(saver->sightings, &saver->copy) ?:
					   sightings_file_write(&saver->copy));
	sd_event_source_disable_unref(saver->timer);
	free(saver->copy.bytes);
}
