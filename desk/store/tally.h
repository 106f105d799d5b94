/* SPDX-License-Identifier: MIT */
/* The returns tally: an SQLite file with a row for each scan. */
#ifndef DESK_STORE_TALLY_H
#define DESK_STORE_TALLY_H

#include "core/common/calendar.h"
#include "sql.h"

enum tally_mode {
	/* Works on a private copy, so that the file is neither changed nor kept locked. */
	TALLY_READ,
	/* Migrates a file of an older schema. */
	TALLY_WRITE,
	/* Also creates the file, and makes it fit for several desks and readers. */
	TALLY_DESK,
};

/**
 * struct tally - an open tally
 * @name: the file's, without its ending
 * @purpose: what a desk claims scanners for, so that the scans are known as this tally's
 * @closed: the day on which it was closed, as of opening it, or ""
 * @alone: no other desk had it open when this one came
 * @inherited: the copies up to this id may be taken back, besides those counted since opening
 */
struct tally {
	struct sql sql;
	char name[128];
	char purpose[64];
	char closed[CALENDAR_TEXT_SIZE];
	bool alone;
	int64_t inherited;
	bool is_file;
	int lock_fd;
};

/*
 * A function of this folder that fails returns a negative errno, and tally_error() then gives the
 * cause for people. So *@tally is set even if opening fails, and has to be freed unless it is NULL.
 */
int tally_open(struct tally **tally, const char *path, enum tally_mode mode);
const char *tally_error(const struct tally *tally);
void tally_free(struct tally *tally);
DEFINE_CLEANUP(struct tally *, tally_free)

/* Starts a change, to be ended with sql_end(). -EROFS if the tally has been closed. */
int tally_begin(struct tally *tally);

#endif
