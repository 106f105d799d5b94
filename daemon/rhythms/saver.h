/* SPDX-License-Identifier: MIT */
/* Writing the sightings now and then, in a thread, so that no scan waits for the disk. */
#ifndef DAEMON_RHYTHMS_SAVER_H
#define DAEMON_RHYTHMS_SAVER_H

#include <pthread.h>
#include <systemd/sd-event.h>

#include "host/sightings/file.h"

/* Starts zeroed, but for the first two, which it borrows. */
struct saver {
	const struct sightings *sightings;
	sd_event *loop;
	/* Set while there are changes that have not been handed to the thread. */
	sd_event_source *timer;
	u64 last_us;
	bool writing;
	pthread_t thread;
	struct buffer copy;
	u64 failures;
};

void saver_note_change(struct saver *saver);

/* Writes what is left, and waits for that. */
void saver_finish(struct saver *saver);

#endif
