/* SPDX-License-Identifier: MIT */
/* For those who close a tally and begin another: --after. */
#ifndef DESK_LEGACY_FOLLOW_H
#define DESK_LEGACY_FOLLOW_H

#include <limits.h>

#include "desk/store/tally.h"

/* Takes over what the closed tally @previous and those before it have sent. It can be repeated. */
int follow_tally(struct tally *tally, struct tally *previous);

/* Returns whether a tally lies beside @path that was closed lately and is not followed. */
int follow_find_missed(struct tally *tally, const char *path, int today, char missed[PATH_MAX]);

#endif
