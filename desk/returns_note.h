/* SPDX-License-Identifier: MIT */
/* What is sent to each supplier: drafts of the open copies, and the notes that were sent. */
#ifndef DESK_RETURNS_NOTE_H
#define DESK_RETURNS_NOTE_H

#include "client/language/language.h"
#include "host/settings/settings.h"
#include "listing.h"
#include "desk/store/notes.h"

/* ISO 4217 has fewer. */
#define CURRENCIES_MAX 256

/* Starts zeroed. */
struct returns_notes {
	struct returns_note *all;
	size_t count;
	struct tally_lines lines;
	GArray *kept;
};

void returns_notes_clear(struct returns_notes *notes);

/**
 * struct note_request - which notes, and what heads a draft
 * @supplier: in any case; NULL for all
 * @day: a draft's date. Unless it is @fixed, the day of the last scan wins if that is later
 * @clock_unset: that day comes from a clock that cannot be right
 * @number: of the one note that is wanted, or 0
 * @order: wins over the setting, and over the order in which a note was sent; or NULL
 * @language: wins over the settings for a draft; or NULL
 */
struct note_request {
	const struct settings *settings;
	const char *supplier;
	int day;
	bool fixed, clock_unset;
	int64_t number;
	const char *order, *language;
};

/* What has not been sent, or the notes that closed the tally, or the one of that number. */
int returns_notes_read(struct tally *tally, const struct note_request *request,
		       struct returns_notes *notes);

/* The first of those, within the caller's transaction, and not arranged. */
int returns_notes_draft(struct tally *tally, const struct note_request *request,
			struct returns_notes *notes);

/* Puts the lines of the notes that go by the supplier's rows into that order, to be shown. */
void returns_notes_arrange(struct returns_notes *notes);

/* Gives a draft its @number, and its reference by @pattern, which is as in the settings. */
void returns_note_number(struct returns_notes *notes, struct returns_note *note, int64_t number,
			 const char *pattern, const struct tally *tally);

/**
 * struct note_totals - the sums of lines
 * @only: given: of a claim, 1 for just what is short, and -1 for just what came after all
 * @due: for credit, or short; @late came after all
 * @credits: each is its @sum less what is taken @back
 * @mark: differs once any line asks for other money. The lines' order does not matter
 * @unpriced: of the copies that are @due, how many add no credit
 */
struct note_totals {
	int only;
	int64_t due, late, apart, unpriced;
	uint32_t mark;
	struct note_credit {
		char currency[4];
		struct money sum, back;
	} credits[CURRENCIES_MAX];
	size_t n_credits;
};

void note_totals_add(struct note_totals *totals, const struct tally_line *line);

/* Adds those of @note's lines. */
void returns_note_add_up(const struct returns_notes *notes, const struct returns_note *note,
			 struct note_totals *totals);

/* Returns @text, which may start with a minus. */
char *note_credit_format(const struct note_credit *credit, char text[MONEY_SIZE]);

/* As in "65.00 CZK, 9.99 PLN". To be freed; NULL without memory. */
char *note_totals_credits(const struct note_totals *totals);

/* Its heading, which the supplier's name follows. */
const char *returns_note_title(const struct returns_note *note);

/* Gives the lines of one @part of @note, and returns how many there are. */
size_t returns_note_part(const struct returns_notes *notes, const struct returns_note *note,
			 enum note_part part, struct tally_line *const **lines);

#endif
