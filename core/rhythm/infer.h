/* SPDX-License-Identifier: MIT */
/* From a title's sightings to the rhythm of each of its barcodes. */
#ifndef CORE_RHYTHM_INFER_H
#define CORE_RHYTHM_INFER_H

#include "sightings.h"

/* With more, those that were seen least recently get no rhythm of their own. */
#define EDITIONS_MAX 32

/**
 * struct finding - a rhythm, with the evidence for it; the periodicity is unknown if there is none
 * @copies: how many sales it rests on, from the day @first to the day @last
 * @fitting: how many of those it explains
 * @issues: how many it has seen; 0 if they came at no steady pace
 */
struct finding {
	unsigned int edition;
	struct rhythm rhythm;
	unsigned long copies;
	unsigned long fitting;
	int issues;
	int first;
	int last;
};

/**
 * struct inference - all that a title's sightings show
 * @whole: for every edition, even one that has not been seen. Its @edition is the latest
 * @weekday_in_variant: @whole is a daily whose variant ends in the weekday
 * @editions: if @whole is unknown, what is known of each
 */
struct inference {
	struct finding whole;
	bool weekday_in_variant;
	size_t count;
	struct finding editions[];
};

/* To be freed. NULL if memory is short. */
struct inference *inference_make(struct sightings *sightings, struct seen_title *title,
				 const struct profile *profile);

/* False if the @edition has no rhythm. */
bool inference_rhythm(const struct inference *inference, unsigned int edition,
		      struct rhythm *rhythm);

#endif
