/* SPDX-License-Identifier: MIT */
/*
 * Which desks are at work on a tally, and which were not ended cleanly. What was scanned for one of
 * those and not shown is only in the daemon's backlog, which a reboot empties.
 */
#ifndef DESK_STORE_VISITS_H
#define DESK_STORE_VISITS_H

#include "tally.h"

/* Call before claiming @scanner, or all of them if that is NULL. */
int visits_begin(struct tally *tally, const char *scanner);

/* Whether the backlog still has every scan after @cursor. */
typedef bool (*visits_reach_fn)(void *data, const char *cursor);

/*
 * Call once the scanners are claimed, with the backlog's @cursor of that time. Takes the place of
 * the desks that died, if this one will get all that was scanned for them.
 */
int visits_take_over(struct tally *tally, const char *cursor, visits_reach_fn reaches, void *data);

/* Call once every scan for this desk has been counted. */
int visits_end(struct tally *tally);

#define VISITS_DOUBT_SIZE 512

/* Returns whether a desk died, and writes a sentence on it, or "". */
int visits_doubt(struct tally *tally, char doubt[VISITS_DOUBT_SIZE]);

/* Forgets those that died. */
int visits_settle(struct tally *tally);

#endif
