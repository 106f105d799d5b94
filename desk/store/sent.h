/* SPDX-License-Identifier: MIT */
/* The tables `returned` and `arrived`: what the notes that were sent have used up. */
#ifndef DESK_STORE_SENT_H
#define DESK_STORE_SENT_H

#include "desk/rules/last_check.h"
#include "desk/rules/lines.h"
#include "tally.h"

/* Their rows, as schema.sql describes them. */
struct returned_row {
	int64_t rowid, line, gtin, addon, copies, note;
	const char *supplier;
	int day, issue_day, keep_until;
	bool has_successor;
};

struct arrived_row {
	int64_t rowid, line, gtin, addon, copies, shortfall, extra, delivered, taken_off, counted;
	const char *supplier, *price, *net_price, *currency, *credit;
	int day;
};

extern const struct sql_table returned_table, arrived_table;

/* The @portion's line is due, and has its note. With no copies, it says that none is left. */
int64_t sent_add_returned(struct tally *tally, const struct portion *portion);

int sent_add_claim(struct tally *tally, const struct tally_line *line);

/* After a claim, `u` does not reach the scans before it. */
int sent_end_claims(struct tally *tally);

/* These take back that none is left: so many rows up to the @last, or those of a @line. */
int sent_unmark(struct tally *tally, int64_t count, int64_t last);
int sent_unmark_line(struct tally *tally, int64_t line);

/*
 * Adds to @sums those of each line that the supplier of this @line has had of its issue, and of any
 * that they may continue. Returns what credit notes take off.
 */
int64_t sent_add_up(struct tally *tally, const struct tally_line *line, GArray *sums);

#endif
