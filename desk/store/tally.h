/* SPDX-License-Identifier: MIT */
/* The tally: an SQLite file with every copy that was counted and every note that was sent. */
#ifndef DESK_STORE_TALLY_H
#define DESK_STORE_TALLY_H

#include "core/common/calendar.h"
#include "sql.h"

enum tally_mode {
	/* The file is not changed. One of an older schema is migrated in a private copy. */
	TALLY_READ,
	/* Migrates a file of an older schema, unless it is closed. */
	TALLY_WRITE,
	/* Also creates the file. */
	TALLY_CREATE,
	/* Also makes it fit for several desks and readers. */
	TALLY_DESK,
};

/* The way that a desk faces. It sees only the copies, the notes and the desks of its own side. */
enum tally_side {
	SIDE_RETURNS,
	SIDE_ARRIVALS,
};

/* As in the command, and in the page's address. */
static inline const char *side_name(enum tally_side side)
{
	return side == SIDE_ARRIVALS ? "arrivals" : "returns";
}

enum site {
	SITE_UNKNOWN,
	SITE_SHOP,
	SITE_LIBRARY,
};

/**
 * struct tally - an open tally
 * @name: the file's, without its ending
 * @purpose: what a desk claims scanners for, so that the scans are known as this tally's
 * @closed: the day on which it was closed, as of opening it, or ""
 * @alone: no other desk had it open when this one came
 * @inherited: the copies up to this id may be taken back, besides those counted since opening
 * @is_former: it was closed in schema 3, and this is a private copy
 * @was_emptied: the file was there, and had nothing in it
 * @site: as the settings or the tally say, once site_read() has been called
 * @visit: its row of `visits`, or 0
 * @upheavals: counts the changes made here of which no moved line tells
 */
struct tally {
	struct sql sql;
	char name[128];
	char purpose[64];
	char closed[CALENDAR_TEXT_SIZE];
	bool alone;
	int64_t inherited;
	bool is_former, was_emptied;
	enum site site;
	int64_t visit, upheavals;
	enum tally_mode mode;
	enum tally_side side;
	bool is_file, is_on_trial, has_locks;
	int lock_fd;
};

/*
 * A function of this folder that fails returns a negative errno, and tally_error() then gives the
 * cause for people. So *@tally is set even if opening fails, and has to be freed unless it is NULL.
 */
int tally_open(struct tally **tally, const char *path, enum tally_mode mode, enum tally_side side);
const char *tally_error(const struct tally *tally);
void tally_free(struct tally *tally);
DEFINE_CLEANUP(struct tally *, tally_free)

/* What a file says of itself, without opening it whole. */
struct tally_glance {
	/* @previous is the purpose of the tally that it follows, or "". */
	char purpose[64], previous[64];
	int closed;
	bool has_chain;
	/* As in the table `preferences`; "" if it has none. */
	char language[16], replaced_language[16];
};

/* False if it cannot be read, or is no tally that can be closed. */
bool tally_glance(const char *path, struct tally_glance *glance);

/* A number that changes when another program changes the file, and with each upheaval. */
int64_t tally_version(struct tally *tally);

/* -EROFS if it has been closed. */
int tally_check_open(struct tally *tally);

/*
 * Starts a change, to be ended with sql_end(). -EROFS if the tally has been closed. With TALLY_READ
 * the change is a trial: only this reader sees it, and tally_end_reading() undoes it.
 */
int tally_begin(struct tally *tally);

/* Ends a transaction that only reads, and any trial. Call it before the result is printed. */
int tally_end_reading(struct tally *tally, int result);

/*
 * Goes on in a private copy, so that a long trial holds up no desk. Unless @first is 0, that has
 * only what excerpt_fill() takes.
 */
int tally_make_private(struct tally *tally, int first, int last);

/* Notes that a desk was started on that @day, or has reached it. */
int tally_note_day(struct tally *tally, int day);

/* Closes it on that @day, within the caller's transaction. */
int tally_freeze(struct tally *tally, int day);

/* The lock that each open desk of a @side has. */
#define TALLY_DESK_LOCK(side) (-(int64_t)(side))

#endif
