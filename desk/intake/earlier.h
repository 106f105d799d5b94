/* SPDX-License-Identifier: MIT */
/* Finding the earlier answers that bear on a note. */
#ifndef DESK_INTAKE_EARLIER_H
#define DESK_INTAKE_EARLIER_H

#include "core/deliveries/heading.h"
#include "way.h"

/**
 * struct wanted_answer - what is looked for among the earlier answers with this header
 * @supplier: NULL for one whose heading did not name it, and was like this one
 * @kind: or 0 for any
 * @is_same_heading: it must have had the same words
 * @field: in which all that fit have to agree
 * @foot: with no @supplier, the text below the note's rows
 */
struct wanted_answer {
	const char *supplier;
	enum note_kind kind;
	bool is_same_heading;
	enum answer_field field;
	const char *foot;
};

/* The latest that fits, or NULL. */
const struct answer *earlier_find(const struct way *way, struct wanted_answer wanted);

/*
 * Whether its heading has words that this supplier's notes of this kind have never had. A first
 * such note has none if its kind @is_hinted.
 */
bool earlier_lack_words(const struct way *way, bool is_hinted);

#endif
