/* SPDX-License-Identifier: MIT */
/* The tables `notes` and `note_lines`: what was sent, as it was printed. */
#ifndef DESK_STORE_NOTES_H
#define DESK_STORE_NOTES_H

#include "client/language/language.h"
#include "desk/rules/lines.h"
#include "tally.h"

/**
 * struct returns_note - its lines own its texts, and absent ones are ""
 * @number: 0 for a draft, and for a former tally's as it was printed then
 * @is_claim: it is about what came in
 * @by_rows: it lists each recalled issue in the order of the supplier's rows
 * @first: with @count, which of the lines are its
 */
struct returns_note {
	int64_t number;
	const char *supplier, *shop, *shop_address, *account, *reference, *date;
	const struct catalogue *language;
	bool is_draft, is_claim, by_rows, is_closing;
	size_t first, count;
};

int notes_store(struct tally *tally, const struct returns_note *note,
		const struct tally_lines *lines);

/* Adds this side's note with that @number to @notes, or with 0 those that closed the tally. */
int notes_read(struct tally *tally, int64_t number, GArray *notes, struct tally_lines *lines);

/* The number of the last note of either side, or 0. */
int64_t notes_last(struct tally *tally);

#endif
