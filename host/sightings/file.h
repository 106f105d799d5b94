/* SPDX-License-Identifier: MIT */
/*
 * The daemon's record of sightings, on the disk. It is a line with the format's version, and then a
 * sales history with the columns date, barcode and quantity.
 */
#ifndef HOST_SIGHTINGS_FILE_H
#define HOST_SIGHTINGS_FILE_H

#include "core/history/history.h"
#include "host/common/util.h"

/* -ENOENT, not reported, if there is none. -EPROTO if it is of another format. */
int sightings_file_read(struct history *history, pubscan_problem_fn report, void *data);

/* A copy of @sightings that another thread can write. */
int sightings_file_prepare(const struct sightings *sightings, struct buffer *copy);
int sightings_file_write(struct buffer *copy);

#endif
