/* SPDX-License-Identifier: MIT */
/* Turning drafts into numbered notes, which never change. It is all done in one step, or not. */
#ifndef DESK_SEND_H
#define DESK_SEND_H

#include "desk/store/visits.h"
#include "returns_note.h"

/**
 * struct sending - starts zeroed, but for the first three
 * @anyway: doubts do not stop it
 * @closes: every line is sent, and the tally then takes no more copies
 * @shown: the mark of the draft's totals as the clerk has seen them, or NULL
 * @is_other: the draft is not that, and so nothing was sent
 * @notes: those that were made, or would have been. There is none if nothing is due
 * @doubt: what is unsettled about the tally as a whole, or ""
 * @clock_unset: so is their date
 * @is_stopped: by doubts, and so nothing was sent
 * @dropped: how many copies had been apart for a month, with no note to list them
 * @unchecked: how many issues are not claimed, as nothing was scanned of them
 * @bare: how many copies are on no note, as they were scanned with no add-on
 * @unclaimed: what is short, if it @closes
 * @doubted: of struct tally_line *: the lines that are in doubt
 */
struct sending {
	bool anyway, closes;
	const uint32_t *shown;
	bool is_other;
	struct returns_notes notes;
	char doubt[VISITS_DOUBT_SIZE];
	bool clock_unset, is_stopped;
	int64_t dropped, unchecked, bare;
	struct tally_lines unclaimed;
	GPtrArray *doubted;
};

void sending_clear(struct sending *sending);

int send_notes(struct tally *tally, const struct note_request *request, struct sending *sending);

/* Gives @visit a sentence for each doubt, and returns how many there are. @visit may be NULL. */
size_t sending_visit_doubts(const struct sending *sending,
			    void (*visit)(void *data, const char *text), void *data);

/* The same as send_notes(), within the caller's transaction. */
int send_within(struct tally *tally, const struct note_request *request, struct sending *sending);

#endif
