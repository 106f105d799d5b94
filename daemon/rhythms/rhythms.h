/* SPDX-License-Identifier: MIT */
/* What the daemon learns of each title from the scans of a till. */
#ifndef DAEMON_RHYTHMS_RHYTHMS_H
#define DAEMON_RHYTHMS_RHYTHMS_H

#include "core/publication/options.h"
#include "saver.h"

/* Starts zeroed. Each title's note is its struct inference, or NULL while that is to be made. */
struct rhythms {
	struct history history;
	struct saver saver;
	/* The file is a newer pubscan's, and must not be written over. */
	bool foreign_file;
	/* The day on which the record was last found full of newer sightings. */
	int full_on;
};

void rhythms_open(struct rhythms *rhythms, sd_event *loop);
void rhythms_close(struct rhythms *rhythms);

struct rhythm_source rhythms_source(struct rhythms *rhythms);

/* Takes note of a scan that was decoded with @options, if it is a sale of a periodical. */
void rhythms_learn(struct rhythms *rhythms, const struct pubscan_options *options,
		   const struct pubscan_event *event);

/* After a change of the settings or the list, since a profile has a say in what is inferred. */
void rhythms_rethink(struct rhythms *rhythms);

#endif
