/* SPDX-License-Identifier: MIT */
/* Sharing an issue's copies among its suppliers, into the temporary table `lines`. */
#ifndef DESK_ALLOT_H
#define DESK_ALLOT_H

#include "desk/store/tally.h"

/* For the copies of one @delivery, or of all if that is NULL. */
int allot_copies(struct tally *tally, const char *delivery);

/* Adds a line for each issue that was recalled by the day @date, and has none yet. */
int allot_not_scanned(struct tally *tally, const char *date);

#endif
