/* SPDX-License-Identifier: MIT */
/* Reading any tally. One that was closed in schema 3 has no notes, and gets them in its copy. */
#ifndef DESK_LEGACY_FORMER_H
#define DESK_LEGACY_FORMER_H

#include "desk/store/tally.h"

/* As tally_open() with TALLY_READ. */
int former_open(struct tally **tally, const char *path, enum tally_side side);

#endif
