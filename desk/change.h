/* SPDX-License-Identifier: MIT */
/* One change to the counts: its transaction, and the lines that it has moved. */
#ifndef DESK_CHANGE_H
#define DESK_CHANGE_H

#include "listing.h"

/**
 * struct change - one under way. It starts zeroed, but for the first two
 * @moved: gets the lines of @barcode and @family, each with its change
 * @step: as for copies_remember()
 * @before: those lines as they were
 */
struct change {
	struct tally *tally;
	struct tally_lines *moved;
	char *barcode, family[FAMILY_SIZE];
	int64_t step;
	struct tally_lines before;
};

/* Each says what it is about, and makes @before. */
int change_look_at_pile(struct change *change, int64_t pile);
int change_look_at_row(struct change *change, int64_t row);
int change_look_at_line(struct change *change, int64_t line);

/* Makes those @lines as they are now. */
int change_look(const struct change *change, struct tally_lines *lines);

/* Makes @moved. The clerk is about to be told if copies of the @row, or 0, go back on the shelf. */
int change_look_after(struct change *change, int64_t row);

/* For a change that began with tally_begin(). Returns the @result, or the commit's error. */
int64_t change_end(struct change *change, int64_t result);

/* Takes so many @copies off the @row, and can be put back. */
int change_reduce(struct change *change, int64_t row, int64_t copies, bool are_shelved);

#endif
