/* SPDX-License-Identifier: MIT */
/*
 * The daemon's record of sightings, on the disk. It is a line with the format's version, and then a
 * sales history with the columns date, barcode and quantity.
 */
#ifndef HOST_SIGHTINGS_FILE_H
#define HOST_SIGHTINGS_FILE_H

#include "core/history/history.h"
#include "host/common/util.h"

/* The two files' names. The second lacks what was scanned under a claim. */
#define SIGHTINGS_ALL "sightings"
#define SIGHTINGS_UNCLAIMED "sightings-unclaimed"

/* -ENOENT, not reported, if there is none. -EPROTO if it is of another format. */
int sightings_file_read(struct history *history, const char *name, pubscan_problem_fn report,
			void *data);
int sightings_file_write(struct sightings *sightings, const char *name);

/* Gives each row as the file has it, until @visit fails. */
typedef int (*sighting_fn)(void *data, const char *day, const char *gtin, const char *addon,
			   u32 count);
int sightings_visit(const struct sightings *sightings, sighting_fn visit, void *data);

#endif
