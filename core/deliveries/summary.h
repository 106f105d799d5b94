/* SPDX-License-Identifier: MIT */
/* What a list of notes says of each. */
#ifndef CORE_DELIVERIES_SUMMARY_H
#define CORE_DELIVERIES_SUMMARY_H

#include "note.h"

/**
 * struct note_summary - of any note's rows
 * @supplier: the names of all; borrowed
 * @day: the first on sale, or for a recall the first recall; or 0
 * @copies: of a delivery note, without those that it also recalls
 * @in_doubt: how many rows are
 */
struct note_summary {
	const char *supplier;
	enum note_kind kind;
	int day;
	int64_t rows, copies, in_doubt;
};

struct note_summary note_summarise(const struct delivery_note *note);

#endif
