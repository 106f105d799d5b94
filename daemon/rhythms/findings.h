/* SPDX-License-Identifier: MIT */
/* Each title's inferred rhythm, ready for a scan to look up while another thread works them out. */
#ifndef DAEMON_RHYTHMS_FINDINGS_H
#define DAEMON_RHYTHMS_FINDINGS_H

#include <pthread.h>

#include "core/rhythm/sightings.h"

/* Starts zeroed. Only findings_find() may be called while another of these functions runs. */
struct findings {
	/* Held only to look up, and to swap a pointer. */
	pthread_mutex_t lock;
	struct key_map places;
	struct buffer titles;
};

bool findings_find(struct findings *findings, const char *gtin, struct rhythm *rhythm);

/* Infers the rhythm of @title, unless that was done with this @profile since it was outdated. */
void findings_renew(struct findings *findings, struct sightings *sightings,
		    struct seen_title *title, const struct profile *profile);
void findings_outdate(struct findings *findings, const char *gtin);

/* Drops the rhythms of titles that @sightings have forgotten. */
void findings_prune(struct findings *findings, const struct sightings *sightings);
void findings_clear(struct findings *findings);

#endif
