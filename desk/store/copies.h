/* SPDX-License-Identifier: MIT */
/* The table `copies`, whose rows are a tally's scans. */
#ifndef DESK_STORE_COPIES_H
#define DESK_STORE_COPIES_H

#include "desk/rules/judge.h"
#include "tally.h"

/* 1 if the scan with this `cursor` was dealt with, even if it was taken back later. */
int copies_has_scan(struct tally *tally, const char *cursor);

/* Remembers a scan that has counted nothing, as it may come again from the backlog. */
int copies_pass_over(struct tally *tally, const char *cursor);

/* GTIN+ADDON, or what was scanned if it is no valid code. To be freed. */
char *copies_barcode(const struct pubscan_event *scan);

/* Returns the new row, or 0 if the tally has that @scan. */
int64_t copies_add(struct tally *tally, const struct pubscan_event *scan, const struct copy *copy,
		   int64_t quantity, int64_t pile);

/*
 * These give the last row that is open and was not taken back, or 0. A desk's last is its own, and
 * it has none if a later one was sent.
 */
int64_t copies_find_last(struct tally *tally);
int64_t copies_find_code(struct tally *tally, const struct pubscan_event *scan);

/*
 * Rows are alike if they differ only in the supplier, in being too many, or in which of the issues
 * that were due together they went to. Gives the last such row below the id @before, or 0.
 */
int64_t copies_find_like(struct tally *tally, int64_t id, int64_t before);

/* How many copies the rows hold that are like the row @id. */
int64_t copies_count_like(struct tally *tally, int64_t id);

/* The same for one @pile: its last row with such copies, or with none at all if @are_none. */
int64_t copies_find_in_pile(struct tally *tally, int64_t pile, bool are_shelved, bool are_none);

/* Whether another issue with its barcode has gone on sale between the row's scan and @day. */
int copies_has_newer_issue(struct tally *tally, int64_t id, int day);

/* Of a row that is open, and of this side; else all 0. The others are its pile's. */
struct copies_row {
	int64_t quantity, shelved, pile, pile_copies, pile_shelved, line;
	int picked, hold;
};

int copies_read(struct tally *tally, int64_t id, struct copies_row *row);
int64_t copies_quantity(struct tally *tally, int64_t id);

/* Writes the row's code as it could be typed, to be freed. Returns whether the row is open. */
int copies_read_code(struct tally *tally, int64_t id, char **code);

/* A @quantity of 0 takes the row back. */
int copies_set(struct tally *tally, int64_t id, int64_t quantity, int64_t shelved);

/*
 * What a row was is kept for a step, until the tally changes in another way. A *@step of 0 starts
 * one. What is found is a row of the last step, or 0.
 */
int copies_remember(struct tally *tally, int64_t id, int64_t *step);
int copies_forget(struct tally *tally);
int64_t copies_find_remembered(struct tally *tally);
int copies_put_back(struct tally *tally);

/* The day of the first return, or 0. */
int copies_first_return(struct tally *tally);

/* Each row that has come in with a day, whose GTIN starts with so many digits of @gtin. */
int copies_visit_arrived(struct tally *tally, const char *gtin, size_t digits,
			 int (*visit)(void *data, const struct copy *copy, int64_t quantity),
			 void *data);

#endif
