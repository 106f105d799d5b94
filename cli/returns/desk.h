/* SPDX-License-Identifier: MIT */
/* The returns desk at work: scans in, counts on the screen. Each returns the exit status. */
#ifndef CLI_RETURNS_DESK_H
#define CLI_RETURNS_DESK_H

#include "cli/decoder.h"
#include "cli/feed.h"
#include "tally.h"

/* Counts the scanners' scans, or with no @feed_options, the lines of standard input. */
int desk_run(struct tally *tally, struct decoder *decoder, const struct feed_options *feed_options);

int desk_undo(struct tally *tally);

#endif
