/* SPDX-License-Identifier: MIT */
/* Which lists a tally was last judged by, and when. */
#ifndef DESK_STORE_SOURCES_H
#define DESK_STORE_SOURCES_H

#include "tally.h"
#include "host/settings/lists.h"

/* Notes the paths of those @lists that are loaded, as they were at @time_ns. */
int sources_note(struct tally *tally, const struct lists *lists, u64 time_ns);

/* Puts the noted paths that still exist into @settings. Returns whether one has changed since. */
int sources_recall(struct tally *tally, struct settings *settings);

#endif
