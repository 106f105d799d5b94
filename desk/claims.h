/* SPDX-License-Identifier: MIT */
/*
 * What a tally keeps of claims and of old arrivals. Sending a claim leaves its copies open, so that
 * a later copy or a correction shows as the difference, on the next one.
 */
#ifndef DESK_CLAIMS_H
#define DESK_CLAIMS_H

#include "returns_note.h"

/* For so long a copy that came in is listed, and can be corrected. */
#define ARRIVALS_OPEN_DAYS 31

/*
 * Leaves in the drafts only what no claim has told, and drops those with nothing short or late.
 * Returns how many issues were unchecked.
 */
int64_t claims_keep_news(struct returns_notes *notes);

/* These two are for the caller's transaction. */
int claims_store(struct tally *tally, const struct returns_notes *notes);
int claims_retire_within(struct tally *tally, int before);

/* Keeps only the sums of the copies that came in long before @today. */
int claims_retire(struct tally *tally, int today);

#endif
